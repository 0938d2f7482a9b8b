import { formatSize } from '../../../../shared/values/text';
import { type Column, type Value, isNumeric, typeOfValue } from '../../../../shared/values/value';
import type { ResultRows, Results } from './format-writer';
import { textOf } from './json';

const MEASURED_ROWS = 1000;
const WIDEST_COLUMN = 60;
const LARGEST_SHOWN_BINARY = 32;
const CONTROLS: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const WIDE = /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFF00-\uFF60\p{Emoji_Presentation}]/gu;

/** A control character from a database must not reach the terminal, which would obey it. */
function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (control) => CONTROLS[control] ?? `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

function cellText(value: Value, column: Column | undefined): string {
  if (value === null) return 'NULL';
  if (value === 'NULL') return '"NULL"';
  const isLarge = value instanceof Uint8Array && !column?.children && value.length > LARGEST_SHOWN_BINARY;
  return isLarge ? `(binary, ${formatSize(value.length)})` : printable(textOf(value, column));
}

function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : [...text.replace(/\p{Mn}/gu, '').replace(WIDE, '..')].length;
}

/** The header, and a way to write rows under it. A value wider than its column is written whole. */
function layOut(columns: Column[], sample: Value[][]): { header: string; lines(rows: Value[][]): string } {
  const names = columns.map(({ name }) => printable(name));
  const layout = columns.map((column, ordinal) => {
    const values = sample.map((row) => row[ordinal] ?? null);
    const widest = values.reduce<number>((most, value) => Math.max(most, widthOf(cellText(value, column))), 1);
    const type =
      column.valueType === 'any' ? typeOfValue(values.find((value) => value !== null) ?? null) : column.valueType;
    return { width: Math.max(Math.min(widest, WIDEST_COLUMN), widthOf(names[ordinal] ?? '')), right: isNumeric(type) };
  });
  const line = (cells: string[]): string => {
    const padded = layout.map(({ width, right }, ordinal) => {
      const cell = cells[ordinal] ?? '';
      const padding = ' '.repeat(Math.max(width - widthOf(cell), 0));
      return right ? padding + cell : cell + padding;
    });
    return `${padded.join('  ').trimEnd()}\n`;
  };
  return {
    header: line(names) + line(layout.map(({ width }) => '-'.repeat(width))),
    lines: (rows) => rows.map((row) => line(row.map((value, ordinal) => cellText(value, columns[ordinal])))).join(''),
  };
}

async function* writeResult({ columns, batches }: ResultRows): AsyncGenerator<string, void> {
  const sample: Value[][] = [];
  let layout: ReturnType<typeof layOut> | undefined;
  const start = (): string => {
    layout = layOut(columns, sample);
    return layout.header + layout.lines(sample.splice(0));
  };
  try {
    for await (const rows of batches) {
      if (layout) yield layout.lines(rows);
      else if (sample.push(...rows) >= MEASURED_ROWS) yield start();
    }
  } finally {
    // Also when the statement fails, so that the rows before the error are shown.
    if (!layout) yield start();
  }
}

/** Columns aligned with spaces, for reading in a terminal. */
export async function* writeAligned(results: Results): AsyncGenerator<string, void> {
  let count = 0;
  for await (const result of results) {
    if (count++ > 0) yield '\n';
    yield* writeResult(result);
  }
}
