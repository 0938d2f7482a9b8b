import type { Database } from 'better-sqlite3';
import { misuse, toErrorData } from '../../../../../shared/errors';
import { valueText } from '../../../../../shared/values/text';
import type { StoredValue } from '../sql/values';

const DEFAULT_STOP = 0xffffffffn;

function textOf(value: NonNullable<StoredValue>): string {
  if (value instanceof Uint8Array) return new TextDecoder().decode(value);
  return typeof value === 'number' && Number.isInteger(value) ? value.toFixed(1) : valueText(value);
}

/** The shell's patterns are JavaScript's, but for a lone bracket or brace and a needless escape, which it takes literally. */
function compile(pattern: string, flags: string): RegExp {
  try {
    return new RegExp(pattern, `${flags}u`);
  } catch {
    try {
      return new RegExp(pattern, flags);
    } catch (error) {
      throw misuse(
        `REGEXP cannot read its pattern. Put \\ before a character that is meant as itself. (${toErrorData(error).message})`,
      );
    }
  }
}

function matcher(flags: string): (pattern: StoredValue, text: StoredValue) => bigint | null {
  let last: { pattern: StoredValue; compiled: RegExp } | undefined;
  return (pattern, text) => {
    if (pattern === null || text === null) return null;
    if (last?.pattern !== pattern) last = { pattern, compiled: compile(textOf(pattern), flags) };
    return last.compiled.test(textOf(text)) ? 1n : 0n;
  };
}

function wholeNumber(value: unknown): bigint {
  if (typeof value === 'bigint') return value;
  const number = Math.trunc(Number(value));
  return Number.isFinite(number) ? BigInt(number) : 0n;
}

function* series(...given: unknown[]): Generator<[bigint], void> {
  const [start, stop = DEFAULT_STOP, step = 1n] = given;
  if (start === undefined) throw misuse('generate_series needs a start, as in generate_series(1, 10).');
  if (given.includes(null)) return;
  const [last, stride] = [wholeNumber(stop), wholeNumber(step) || 1n];
  for (let value = wholeNumber(start); stride > 0n ? value <= last : value >= last; value += stride) yield [value];
}

/** What the sqlite3 shell adds to SQLite and databases rely on. They only compute, so a file's views and triggers may call them. */
export function addShellFunctions(database: Database): void {
  const options = { deterministic: true, safeIntegers: true };
  database.function('regexp', options, matcher('s'));
  database.function('regexpi', options, matcher('si'));
  database.table('generate_series', {
    columns: ['value'],
    parameters: ['start', 'stop', 'step'],
    safeIntegers: true,
    rows: series,
  });
}
