import type { Table } from '../../shared/catalog';
import type { ValueLimits } from '../../shared/editing/limits';
import type { ErrorData } from '../../shared/errors';
import type { Column, Value } from '../../shared/values/value';

/** A violated constraint, with as much as the engine's error reveals. */
export interface Violation {
  kind: 'foreignKey' | 'unique' | 'notNull' | 'check';
  constraint?: string;
  columns?: string[];
}

export interface RowLocks {
  /** Reads rows and holds them against other writers until the transaction ends. `from` ends in the table's alias. */
  select(list: string, from: string, where: string): string;
  /** Run inside the transaction, so that a wait for a lock ends in an error. */
  limitWait(milliseconds: number): string;
  isWaitOver(error: ErrorData): boolean;
}

/** What differs between engines when rows are written. */
export interface Writing {
  /**
   * Inserts one row, also into a table with triggers; `values` are SQL expressions, and both lists can be empty.
   * The command's last result has one row, holding the new row's `rowKey` (any one value where that is empty).
   */
  insert(table: Table, columns: string[], values: string[]): string;
  /** Wraps an UPDATE or DELETE so that the command's last result counts the rows it changed itself, not by triggers. */
  counted(statement: string): string;
  /**
   * What the engine needs when rows are inserted with explicit values for an identity column: statements to run before
   * and after, and a `clause` to write ahead of VALUES.
   */
  explicitIdentity?(table: Table): { before?: string; clause?: string; after?: string };
  violation(error: ErrorData): Violation | undefined;
  /** The bounds of an integer or money column, as decimal text. */
  range(column: Column): { minimum: string; maximum: string } | undefined;
  /** What else the engine would refuse, round or cut in this column. */
  limits(column: Column): ValueLimits;
  /** True where the engine might store other text without a word, so that a save reads it back. */
  mayAlter(text: string, column: Column): boolean;
  /** Absent where a transaction locks the whole database when it begins. */
  rowLocks?: RowLocks;
  /** For scripts that people read or keep; what Rowglass runs binds its values. */
  literal(value: Value, column: Column): string;
  /** The type for a new column that holds every value of this description exactly. Ignores `dataType`. */
  columnType(column: Column): string;
}
