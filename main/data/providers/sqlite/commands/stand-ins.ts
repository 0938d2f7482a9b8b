import Database from 'better-sqlite3';
import { misuse, toErrorData } from '../../../../../shared/errors';
import { unquoted } from '../../../../../shared/sql/names';
import { type Constraint, partsOn } from '../../../../../shared/table-design';
import { formatSize } from '../../../../../shared/values/text';
import { ddl } from '../sql/ddl';
import { dialect } from '../sql/dialect';
import { missingCollations, namesIn, replaceTokens, tokensOf, withBuiltInCollations } from '../sql/schema-text';
import type { StoredValue } from '../sql/values';
import { asText } from './exact-text';
import { type StoredObject, reloadSchema, unlockSchema } from './stored-schema';

const { quote } = dialect;
const ROWID_NAMES = ['rowid', '_rowid_', 'oid'];
const DIRECT_ONLY = 0x80000;
/** A table whose key has a missing collation is read through a copy of the whole file in memory. */
const LARGEST_COPIED_FILE = 256 * 1024 * 1024;

/** What SQLite says of a WITHOUT ROWID table whose key has a collation that it lacks. */
function isUnreadableKey(error: unknown): boolean {
  return toErrorData(error).message === 'no query solution';
}

export function isMissingCollation(error: unknown): boolean {
  return isUnreadableKey(error) || toErrorData(error).message.startsWith('no such collation sequence');
}

/**
 * Temporary views that take the names of tables and views which our SQLite cannot read as they are defined. They last
 * for one reading statement, so no write or DROP ever meets one, and they need no write to the file.
 */
export class StandIns {
  private readonly created: string[] = [];
  /** For each table that was copied, the state of the file at that time. */
  private readonly copies = new Map<string, unknown>();

  constructor(private readonly database: Database.Database) {}

  /** `objects` have the definitions to use. Gives the statement to run in place of `text`. */
  create(objects: StoredObject[], text: string): string {
    const taken = this.column('SELECT lower(name) FROM temp.sqlite_schema');
    // SQLite trusts a temporary view, so none is made that calls what the file's own views may not.
    const forbidden = this.column(`SELECT name FROM pragma_function_list WHERE flags & ${DIRECT_ONLY}`);
    const wanted = objects.filter(
      ({ name, type, sql }) =>
        !taken.includes(name.toLowerCase()) &&
        (type !== 'view' || !namesIn(sql).some((used) => forbidden.includes(used))),
    );
    const shadowed = wanted.map(({ name }) => name.toLowerCase());
    const readers = [text, ...wanted.filter(({ type }) => type === 'view').map(({ sql }) => sql)].map(namesIn);
    this.writingTemporary(() => {
      for (const object of wanted) {
        const { name, type, sql } = object;
        const used = readers.filter((names) => names.includes(name.toLowerCase())).flat();
        const definition =
          type === 'view'
            ? withoutMain(withBuiltInCollations(sql), shadowed).replace(/^CREATE/i, 'CREATE TEMP')
            : `CREATE TEMP VIEW ${quote(name)} AS ${this.tableSelect(object, used)}`;
        this.database.prepare(definition).run();
        this.created.push(name);
      }
    });
    return withoutMain(text, shadowed);
  }

  drop(): void {
    this.writingTemporary(() => {
      for (const name of this.created.splice(0)) this.database.exec(`DROP VIEW IF EXISTS temp.${quote(name)}`);
    });
  }

  private column(sql: string, ...values: string[]): string[] {
    return this.database
      .prepare<string[], string>(sql)
      .pluck()
      .all(...values);
  }

  private writingTemporary(action: () => void): void {
    const isQueryOnly = this.database.pragma('query_only', { simple: true }) === 1n;
    if (isQueryOnly) this.database.pragma('query_only = OFF');
    try {
      action();
    } finally {
      if (isQueryOnly) this.database.pragma('query_only = ON');
    }
  }

  private refusal(sql: string): unknown {
    try {
      this.database.prepare(sql);
      return undefined;
    } catch (error) {
      return error;
    }
  }

  private tableSelect(table: StoredObject, usedNames: string[]): string {
    const columns = this.column(`SELECT name FROM pragma_table_xinfo(?, 'main') WHERE hidden <> 1`, table.name);
    const source = `main.${quote(table.name)}`;
    if (this.refusal(`SELECT * FROM ${source}`)) return `SELECT * FROM temp.${this.copyOf(table, columns)}`;
    const terms = columns.map(quote).map((column) => {
      const isMissing = this.refusal(`SELECT 1 FROM ${source} WHERE ${column} < ''`);
      return isMissing ? `${column} COLLATE NOCASE AS ${column}` : column;
    });
    // A view has no hidden columns, so the rowid is added only for a statement that asks for it.
    const rowids = ROWID_NAMES.filter(
      (name) =>
        usedNames.includes(name) &&
        !columns.some((column) => column.toLowerCase() === name) &&
        !this.refusal(`SELECT ${name} FROM ${source}`),
    );
    // Without a WHERE, count(*) would open the smallest index, whatever its collation.
    return `SELECT ${[...terms, ...rowids.map((name) => `${name} AS ${name}`)].join()} FROM ${source} WHERE 1`;
  }

  /** Copies the rows into a temporary table, again whenever the file has changed, and gives its name. */
  private copyOf(table: StoredObject, columns: string[]): string {
    const name = `rowglass copy of ${table.name}`;
    const state = this.database.pragma('main.data_version', { simple: true });
    const exists = this.column('SELECT name FROM temp.sqlite_schema WHERE name = ?', name).length > 0;
    if (exists && this.copies.get(name) === state) return quote(name);
    const reader = this.openWithoutCollations(table);
    try {
      const types = this.column(`SELECT type FROM pragma_table_xinfo(?, 'main')`, table.name);
      const key = this.column(`SELECT name FROM pragma_table_info(?, 'main') WHERE pk ORDER BY pk`, table.name);
      const designs = columns.map((column, index) => ({
        name: column,
        type: types[index] ?? '',
        ...(!key.includes(column) && { collation: 'NOCASE' }),
      }));
      const constraints: Constraint[] = [{ kind: 'unique', parts: partsOn(key) }];
      this.database.exec(`DROP TABLE IF EXISTS temp.${quote(name)}`);
      for (const statement of ddl.createTable({ schema: 'temp', name, columns: designs, constraints }))
        this.database.prepare(statement).run();
      // Text travels as bytes, beside the value that is used for every other type.
      const pairs = columns
        .map(quote)
        .map((column) => `iif(typeof(${column}) = 'text', CAST(${column} AS BLOB), NULL), ${column}`);
      const values = columns.map(() => `coalesce(${asText('?')}, ?)`);
      const insert = this.database.prepare(`INSERT INTO temp.${quote(name)} VALUES (${values.join()})`);
      const rows = reader.prepare<[], StoredValue[]>(`SELECT ${pairs.join()} FROM ${quote(table.name)} NOT INDEXED`);
      this.database.transaction(() => {
        for (const row of rows.raw().safeIntegers().iterate()) insert.run(row);
      })();
    } finally {
      reader.close();
    }
    this.copies.set(name, state);
    return quote(name);
  }

  /** A full scan gives the right rows under any collation, though a search would not. */
  private openWithoutCollations({ rowid, name, sql }: StoredObject): Database.Database {
    const [size] = this.column('SELECT page_count * page_size FROM pragma_page_count, pragma_page_size');
    if (Number(size) > LARGEST_COPIED_FILE) {
      const collations = missingCollations(sql).map(unquoted).join(' and ');
      throw misuse(
        `The key of ${name} has the collation ${collations}, which Rowglass lacks, and it reads such a table only in a file of up to ${formatSize(LARGEST_COPIED_FILE)}. Open it in the program that made it.`,
      );
    }
    // Bytes 18 and 19 of the header name the kind of journal, and a database in memory cannot have a WAL.
    const copy = new Database(this.database.serialize().fill(1, 18, 20));
    const lock = unlockSchema(copy);
    copy.prepare('UPDATE sqlite_schema SET sql = ? WHERE rowid = ?').run(withBuiltInCollations(sql), rowid);
    lock();
    reloadSchema(copy);
    return copy;
  }
}

/** `main.t` would pass the stand-in for `t` by. */
function withoutMain(sql: string, shadowed: string[]): string {
  const tokens = tokensOf(sql);
  const names = tokens.map((token) => unquoted(token).toLowerCase());
  const startsAt = (index: number): boolean =>
    names[index] === 'main' && tokens[index + 1]?.text === '.' && shadowed.includes(names[index + 2] ?? '');
  return replaceTokens(
    sql,
    tokens.filter((_, index) => startsAt(index) || startsAt(index - 1)),
    () => ' ',
  );
}
