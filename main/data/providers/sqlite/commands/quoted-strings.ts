import Database from 'better-sqlite3';
import { toErrorData } from '../../../../../shared/errors';
import { unquoted } from '../../../../../shared/sql/names';
import type { Token } from '../../../../../shared/sql/tokens';
import { dialect } from '../sql/dialect';
import { replaceTokens, tokensOf, withBuiltInCollations } from '../sql/schema-text';
import { addShellFunctions } from './shell-functions';
import type { StoredObject } from './stored-schema';

const { quote } = dialect;

/**
 * Most builds of SQLite read `"abc"` as a string where no column has that name. Ours refuses it, and the driver cannot
 * change that. This gives the text that such a refusal names.
 */
export function refusedString(error: unknown): string | undefined {
  return /no such column: "(.*)" - should this be a string literal/s.exec(toErrorData(error).message)?.[1];
}

function failureOf(action: () => unknown): unknown {
  try {
    action();
    return undefined;
  } catch (error) {
    return error;
  }
}

function singleQuoted(sql: string, token: Token): string {
  // Without a space, `x"ab"` would become a BLOB, and a string next to it would join it.
  const before = /[x']/i.test(sql.charAt(token.start - 1)) ? ' ' : '';
  const after = sql.charAt(token.end) === "'" ? ' ' : '';
  return replaceTokens(sql, [token], () => `${before}'${unquoted(token).replaceAll("'", "''")}'${after}`);
}

/**
 * Puts single quotes around the double-quoted texts that are strings, as SQLite itself judges in `compile`. Its refusal
 * gives no position, and the same word may be a column elsewhere. But it suggests a string only for double quotes, so
 * the one that it means is the one that still draws the suggestion when all others are in backticks.
 */
export function withSingleQuotes(sql: string, compile: (sql: string) => unknown): string {
  const refusal = (text: string): string | undefined => refusedString(failureOf(() => compile(text)));
  for (let mended = sql; ;) {
    const name = refusal(mended);
    if (name === undefined) return mended;
    const places = tokensOf(mended).filter((token) => token.text === quote(name));
    const isRefusedWith = (kept?: Token): boolean =>
      refusal(
        replaceTokens(mended, places, (token) => (token === kept ? token.text : `\`${name.replaceAll('`', '``')}\``)),
      ) === name;
    // Refused with none of them, it stands in a view that this statement reads.
    const meant = isRefusedWith() ? undefined : places.find(isRefusedWith);
    if (!meant) return mended;
    mended = singleQuoted(mended, meant);
  }
}

/** An empty database in memory, in which definitions are compiled without touching the user's. */
class Scratch implements Disposable {
  private readonly database = new Database(':memory:');

  constructor() {
    this.database.pragma('foreign_keys = OFF');
    addShellFunctions(this.database);
  }

  [Symbol.dispose](): void {
    this.database.close();
  }

  /** Leaves the object in place. Views and triggers are only checked when they are used. */
  define({ type, name, table }: StoredObject, sql: string): void {
    const kind = ['table', 'index', 'view', 'trigger'].find((known) => known === type);
    if (!kind) return;
    failureOf(() => this.database.exec(`DROP ${kind} IF EXISTS ${quote(name)}`));
    this.database.prepare(withBuiltInCollations(sql)).run();
    if (kind === 'view') this.database.prepare(`SELECT * FROM ${quote(name)}`);
    if (kind !== 'trigger') return;
    const failures = this.writesTo(table).map((write) => failureOf(() => this.database.prepare(write)));
    this.database.exec(`DROP TRIGGER ${quote(name)}`);
    const refusal = failures.find((failure) => refusedString(failure) !== undefined);
    if (refusal instanceof Error) throw refusal;
  }

  /** Lets a trigger that writes to this view compile without the view's own triggers, which may be refused too. */
  allowWrites(view: string): void {
    for (const event of ['INSERT', 'UPDATE', 'DELETE']) {
      const name = quote(`rowglass ${event} ${view}`);
      failureOf(() =>
        this.database.exec(`CREATE TRIGGER ${name} INSTEAD OF ${event} ON ${quote(view)} BEGIN SELECT 1; END`),
      );
    }
  }

  private writesTo(table: string): string[] {
    const columns = this.database.prepare<[string], string>('SELECT name FROM pragma_table_info(?)').pluck().all(table);
    return [
      `INSERT INTO ${quote(table)} DEFAULT VALUES`,
      `UPDATE ${quote(table)} SET ${columns.map((column) => `${quote(column)} = NULL`).join()}`,
      `DELETE FROM ${quote(table)}`,
    ];
  }
}

/** The definitions that have double-quoted strings, with single quotes in their place, by rowid. */
export function mendSchema(schema: StoredObject[]): Map<bigint, string> {
  using scratch = new Scratch();
  const mended = new Map<bigint, string>();
  const ofType = (type: string): StoredObject[] => schema.filter((object) => object.type === type);
  const mend = (object: StoredObject): boolean => {
    const before = mended.get(object.rowid) ?? object.sql;
    const after = withSingleQuotes(before, (sql) => scratch.define(object, sql));
    if (after !== before) mended.set(object.rowid, after);
    return after !== before;
  };
  [...ofType('table'), ...ofType('index')].forEach(mend);
  // A view may read one that was made later, and cannot be judged until that one is mended.
  const views = ofType('view');
  for (const view of views) failureOf(() => scratch.define(view, view.sql));
  for (let isMending = true; isMending;) isMending = views.map(mend).includes(true);
  for (const { name } of views) scratch.allowWrites(name);
  ofType('trigger').forEach(mend);
  return mended;
}
