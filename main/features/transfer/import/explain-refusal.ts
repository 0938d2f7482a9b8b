import { type Relation, type Table, sameObject } from '../../../../shared/catalog';
import type { ErrorData } from '../../../../shared/errors';
import type { Value } from '../../../../shared/values/value';
import type { Connection } from '../../../data/classes/connection';
import { queryOn, readRows } from '../../../data/classes/statement';
import { writingOf } from '../../../data/seam/provider';
import type { Violation } from '../../../data/seam/writing';
import { type SourceRow, quoted, textOfCell } from '../../../system/file-tables/row-source';
import { TableSql } from '../../browsing/table-sql';
import { describeCheck } from '../../editing/check-rule';
import type { Pair } from './mapping';

/** A row that the engine refused. */
export interface Refusal {
  error: ErrorData;
  table: Table;
  pairs: Pair[];
  row: SourceRow;
  values: Value[];
}

const MOST_SHOWN_VALUES = 8;

/** SQLite does not say which key is broken, so each is tried. */
async function brokenRelation(
  connection: Connection,
  { table, pairs, values }: Refusal,
  { constraint }: Violation,
): Promise<Relation | undefined> {
  const { provider } = connection;
  const query = queryOn(connection);
  const relations = (await provider.catalog.relations(query)).filter(({ child }) => sameObject(child, table));
  const named = relations.find(({ name }) => name === constraint);
  if (named) return named;
  for (const relation of relations) {
    const key = relation.childColumns.map(
      (name) => values[pairs.findIndex(({ column }) => column.name === name)] ?? null,
    );
    const parent = await provider.catalog.table(query, relation.parent);
    if (!parent || key.includes(null)) continue;
    const sql = new TableSql(provider, parent);
    if ((await sql.count((statement) => readRows(connection, statement), sql.named(relation.parentColumns), key)) === 0)
      return relation;
  }
  return undefined;
}

/** What follows the number of the line in the message: the columns, their values and the cause. */
export async function explainRefusal(connection: Connection, refusal: Refusal): Promise<string> {
  const { error, table, pairs, row } = refusal;
  const violation = writingOf(connection.provider).violation(error);
  const relation = violation?.kind === 'foreignKey' ? await brokenRelation(connection, refusal, violation) : undefined;
  const index = table.indexes.find(({ name }) => name === violation?.constraint);
  const check =
    violation?.kind === 'check' && violation.constraint !== undefined
      ? await describeCheck(connection.provider, queryOn(connection), table, violation.constraint)
      : undefined;
  const cause = check ? `The row breaks a rule of ${table.name}: ${check.rule}.` : error.message;
  const words = error.message.toLowerCase().split(/[^\p{L}\d]+/u);
  const mentioned = pairs.map(({ column }) => column.name).filter((name) => words.includes(name.toLowerCase()));
  const names = relation?.childColumns ?? check?.columns ?? violation?.columns ?? index?.columns ?? mentioned;
  const blamed = pairs.filter(({ column }) => names.includes(column.name));
  const shown = ({ from }: Pair): string =>
    (row.cells[from.ordinal] ?? null) === null ? 'NULL' : quoted(textOfCell(row.cells[from.ordinal]));
  if (blamed.length === 0) {
    if (violation?.kind === 'notNull' && table.columns.some(({ name }) => name === names[0])) {
      return `: ${names.join(', ')} needs a value, and no column of the file goes there.`;
    }
    const some = pairs.slice(0, MOST_SHOWN_VALUES).map((pair) => `${pair.from.name} ${shown(pair)}`);
    return ` (${some.join(', ')}): ${cause}`;
  }
  const place = `, column ${blamed.map(({ from }) => from.name).join(', ')}: ${blamed.map(shown).join(', ')}`;
  if (relation) return `${place} does not exist in ${relation.parent.name}.`;
  if (violation?.kind === 'unique')
    return `${place} is already in ${table.name} or earlier in the file, and must be unique.`;
  if (violation?.kind === 'notNull') return `${place} is refused, because ${names.join(', ')} needs a value.`;
  return `${place} is refused. ${cause}`;
}
