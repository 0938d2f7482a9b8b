import type { IsolationLevel, ObjectName } from '../../shared/catalog';
import type { Column } from '../../shared/values/value';

export interface TransactionStatements {
  begin(isolation?: IsolationLevel): string;
  commit: string;
  rollback: string;
  /** Savepoint names arrive quoted. */
  save(name: string): string;
  rollbackTo(name: string): string;
  /** Absent where savepoints last until the transaction ends. */
  release?(name: string): string;
}

/** The pieces of SELECT statements that differ between engines. Every string argument is an SQL expression. */
export interface Dialect {
  quote(name: string): string;
  transaction: TransactionStatements;
  /** What follows WHERE to give one ordered slice of the rows. `order` can be empty. */
  page(order: string[], offset: string, count: string): string;
  /** A SELECT of one expression from at most one row; `rest` starts at FROM. */
  selectFirst(expression: string, rest: string): string;
  /** Counts rows in 64 bits. */
  count(expression: string): string;
  /** A form of a value of this column that ORDER BY, GROUP BY, `=` and `<` accept. Applied to both sides. */
  comparable(expression: string, column: Column): string;
  /** The value as text, as near to what the grid shows as the engine can write it. */
  asText(expression: string, column: Column): string;
  /** True where text matches a LIKE pattern whose escape character is `\`, ignoring case where the engine can. */
  like(text: string, pattern: string): string;
  /** Joins texts with spaces, NULL counting as empty. */
  joinTexts(texts: string[]): string;
  /**
   * For a column that can hold long values: `start` gives at least the first `length` bytes or characters, and `size`
   * the whole length, or NULL when `start` is the whole value.
   */
  preview(expression: string, column: Column, length: number): { start: string; size: string } | undefined;
  /** Part of a binary value; `start` counts from 1. */
  slice(expression: string, column: Column, start: string, length: string): string;
  /** Whole calendar days from one date to another. */
  daysBetween(from: string, to: string): string;
  /** The product of numeric columns, exact when they are. */
  product(factors: { expression: string; column: Column }[]): string;
  /** A sum that neither overflows nor, for integers and decimals, rounds. */
  sum(expression: string, column: Column): string;
}

export function quoteObject(dialect: Dialect, { schema, name }: ObjectName): string {
  return schema === '' ? dialect.quote(name) : `${dialect.quote(schema)}.${dialect.quote(name)}`;
}
