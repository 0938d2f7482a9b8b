import type { Column, Value } from '../../../shared/values/value';
import type { Bindings } from '../../data/classes/statement';
import type { Dialect, Operand } from '../../data/seam/dialect';
import { anyOf, keysSql } from './conditions';

/** True where a child's column refers to a parent's. Names, details, trees and deletions all decide by this. */
export function referenceSql(dialect: Dialect, parent: Operand, child: Operand, value?: Value): string {
  const side = ({ expression, column }: Operand): string => dialect.comparable(expression, column);
  return dialect.references?.(parent, child, value) ?? `${side(parent)} = ${side(child)}`;
}

/** True in the children of the row that has `value` in the column `parent`. */
export function childOfSql(dialect: Dialect, parent: Column, child: Operand, value: Value, bindings: Bindings): string {
  return referenceSql(dialect, { expression: bindings.add(value, parent), column: parent }, child, value);
}

/** True in the children of any of the rows that have these values in the columns `parents`. */
export function childrenSql(
  dialect: Dialect,
  parents: readonly Column[],
  children: Operand[],
  rows: Value[][],
  bindings: Bindings,
): string {
  if (!dialect.references) return keysSql(children, rows, dialect, bindings);
  const matches = (row: Value[]): string[] =>
    children.map((child, index) =>
      childOfSql(dialect, parents[index] ?? child.column, child, row[index] ?? null, bindings),
    );
  return anyOf(rows.map((row) => matches(row).join(' AND ')));
}
