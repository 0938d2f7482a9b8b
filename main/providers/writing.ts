import type { Table } from '../../shared/catalog';
import type { ErrorData } from '../../shared/errors';
import type { Column, Value } from '../../shared/values/value';

/** A violated constraint, with as much as the engine's error reveals. */
export interface Violation {
  kind: 'foreignKey' | 'unique' | 'notNull' | 'check';
  constraint?: string;
  columns?: string[];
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
  /** For scripts that people read or keep; what Rowglass runs binds its values. */
  literal(value: Value, column: Column): string;
  /** The type for a new column that holds every value of this description exactly. Ignores `dataType`. */
  columnType(column: Column): string;
}
