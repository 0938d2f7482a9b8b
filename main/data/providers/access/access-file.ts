import { readFileSync, statSync } from 'node:fs';
import MDBReader, { type Column, type Value } from 'mdb-reader';
import { messageOf, misuse } from '../../../../shared/errors';
import { checkFile } from '../copied/target';
import { type TableLayout, readLayout, versionOf } from './table-layout';

export type AccessRow = Record<string, Value>;

export interface AccessTable {
  name: string;
  /** Only those that can be read. */
  columns: Column[];
  unreadable: string[];
  layout: TableLayout | undefined;
  /** As the file counts them. */
  rowCount: number;
  /** Once only: mdb-reader changes the bytes of a negative amount or a GUID as it reads them. */
  rows(): Iterable<AccessRow>;
}

const LARGEST_FILE = 2 ** 31 - 1;
const ROWS_AT_ONCE = 5000;
const OBJECT_TYPES = { table: 1, linkedByOdbc: 4, linked: 6 };
const LONG_INTEGER = 0x04;

/** An Access database, whole in memory as mdb-reader needs it. */
export class AccessFile {
  private readonly bytes: Buffer;
  private readonly reader: MDBReader;
  private readonly objects: AccessRow[];

  constructor(
    private readonly path: string,
    private readonly password: string | undefined,
  ) {
    checkFile(path);
    if (statSync(path).size > LARGEST_FILE) throw misuse(`${path} is larger than 2 GB, which no Access file is.`);
    this.bytes = readFileSync(path);
    if (!/^Standard (Jet|ACE) DB/.test(this.bytes.toString('latin1', 4, 19))) {
      throw misuse(`${path} is not an Access database. Choose an .mdb or .accdb file.`);
    }
    const wrongPassword = misuse(
      password
        ? `That is not the password of ${path}. Check it, and open the file again.`
        : `${path} has a password. Give it in ROWGLASS_PASSWORD, or as Jet OLEDB:Database Password.`,
      { code: password ? 'LOGIN_FAILED' : 'PASSWORD_REQUIRED' },
    );
    try {
      this.reader = new MDBReader(this.bytes, { password });
      this.objects = this.reader.getTable('MSysObjects').getData({ columns: ['Id', 'Name', 'Type', 'Database'] });
    } catch (error) {
      if (messageOf(error) === 'Wrong password') throw wrongPassword;
      throw misuse(`${path} is damaged (${messageOf(error)}). Try Compact and Repair in Access, or restore a backup.`);
    }
    // The password of an .mdb file encrypts nothing, but its owner meant it to be asked for.
    const expected = versionOf(this.bytes) <= 1 ? this.reader.getPassword() : null;
    if (expected && expected !== password) throw wrongPassword;
  }

  /** For reading a table a second time. */
  reopened(): AccessFile {
    return new AccessFile(this.path, this.password);
  }

  get bytesPerCharacter(): number {
    return versionOf(this.bytes) === 0 ? 1 : 2;
  }

  get tableNames(): string[] {
    return this.reader.getTableNames().filter((name) => !/^(MSys|~TMP)/.test(name));
  }

  /** Their rows are elsewhere. An ODBC link names no file, and its connection string may hold a password. */
  get links(): { name: string; file: string | undefined }[] {
    return this.objects
      .filter(({ Type: type }) => type === OBJECT_TYPES.linked || type === OBJECT_TYPES.linkedByOdbc)
      .map(({ Name: name, Database: file }) => ({ name: String(name), file: file ? String(file) : undefined }));
  }

  /** The name of the table whose definition starts on this page. */
  nameAt(page: number): string | undefined {
    const object = this.objects.find(
      (candidate) => candidate.Type === OBJECT_TYPES.table && pageOf(candidate) === page,
    );
    return object && String(object.Name);
  }

  /** Empty where the file has no such table. */
  systemRows(name: string): AccessRow[] {
    return this.find(name) ? this.reader.getTable(name).getData() : [];
  }

  table(name: string): AccessTable {
    const layout = readLayout(this.bytes, pageOf(this.find(name) ?? {}));
    // Such a column holds the key of rows in a hidden table. mdb-reader would read all of that again for each row.
    for (const { typeAt } of layout?.complex ?? []) this.bytes[typeAt] = LONG_INTEGER;
    const table = this.reader.getTable(name);
    const isReadable = (column: Column): boolean =>
      column.type !== 'complex' && !layout?.calculated.includes(column.name);
    const columns = table.getColumns().filter(isReadable);
    const names = columns.map((column) => column.name);
    return {
      name,
      columns,
      unreadable: table.getColumnNames().filter((column) => !names.includes(column)),
      layout,
      rowCount: table.rowCount,
      *rows(): Iterable<AccessRow> {
        for (let rowOffset = 0, more = true; more; rowOffset += ROWS_AT_ONCE) {
          const rows = table.getData({ columns: names, rowOffset, rowLimit: ROWS_AT_ONCE });
          more = rows.length === ROWS_AT_ONCE;
          yield* rows;
        }
      },
    };
  }

  private find(name: string): AccessRow | undefined {
    return this.objects.find((object) => object.Name === name && object.Type === OBJECT_TYPES.table);
  }
}

function pageOf({ Id: id }: AccessRow): number {
  return Number(id) & 0xffffff;
}
