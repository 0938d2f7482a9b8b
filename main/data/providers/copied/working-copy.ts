import Database from 'better-sqlite3';
import { RowglassError, fromErrorData, toErrorData } from '../../../../shared/errors';
import type { ColumnDesign, Constraint, IndexDesign } from '../../../../shared/table-design';
import { translateError } from '../sqlite/commands/errors';
import { ddl } from '../sqlite/sql/ddl';
import { dialect } from '../sqlite/sql/dialect';
import type { StoredValue } from '../sqlite/sql/values';
import { NOTES } from './notes';

/** SQLite keeps names that start with `sqlite_` for itself. */
export function allowedName(name: string): string {
  return /^sqlite_/i.test(name) ? `_${name}` : name;
}

/** The SQLite file into which another format is loaded. */
export class WorkingCopy {
  private readonly notes: [subject: string, note: string][] = [];

  private constructor(readonly database: Database.Database) {}

  static async write(path: string, fill: (copy: WorkingCopy) => Promise<void> | void): Promise<void> {
    const copy = new WorkingCopy(new Database(path));
    try {
      // Tables come in any order, and a copy that fails is thrown away.
      copy.database.exec('PRAGMA foreign_keys = OFF; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF');
      copy.database.exec('BEGIN; PRAGMA user_version = 0');
      await fill(copy);
      copy.writeNotes();
      copy.database.exec('COMMIT');
    } catch (error) {
      throw error instanceof RowglassError ? error : fromErrorData(translateError(error, 'the temporary copy'));
    } finally {
      copy.database.close();
    }
  }

  /** Gives the way to add a row. */
  createTable(name: string, columns: ColumnDesign[], constraints: Constraint[] = []): (row: StoredValue[]) => void {
    this.database.exec(ddl.createTable({ schema: '', name, columns, constraints }).join(';'));
    const insert = this.database.prepare(
      `INSERT INTO ${dialect.quote(name)} VALUES (${columns.map(() => '?').join(', ')})`,
    );
    return (row) => void insert.run(row);
  }

  createIndex(table: string, index: IndexDesign): void {
    this.database.exec(ddl.createIndex({ schema: '', name: table }, index).join(';'));
  }

  dropTable(name: string): void {
    this.database.exec(`DROP TABLE IF EXISTS ${dialect.quote(name)}`);
  }

  /** What was left out is listed in a table, which the window, the command line and a saved copy all show. */
  note(subject: string, note: string): void {
    this.notes.push([subject, note]);
  }

  /** One damaged table leaves the rest readable. A fault of the disk ends the copy. */
  leaveOut(subject: string, error: unknown, remedy: string = ''): void {
    const { code = '', message } = toErrorData(error);
    if (/^SQLITE_(FULL|IOERR)/.test(code)) throw error;
    this.note(subject, `Left out, as it cannot be read: ${message.replace(/\.?$/, '.')} ${remedy}`.trimEnd());
  }

  /** Tables and indexes share one set of names. */
  freeName(wanted: string): string {
    const taken = this.database.prepare('SELECT 1 FROM sqlite_schema WHERE name = ? COLLATE NOCASE');
    let name = wanted;
    for (let number = 2; taken.get(name); number++) name = `${wanted} ${number}`;
    return name;
  }

  private writeNotes(): void {
    if (this.notes.length === 0) return;
    const columns = ['Subject', 'Note'].map((name) => ({ name, type: 'TEXT' }));
    this.notes.forEach(this.createTable(this.freeName(NOTES), columns));
  }
}
