import { type Relation, sameObject } from '../../../shared/catalog';
import { stagedIn } from '../../../shared/editing/staged-value';
import { type ErrorData, toErrorData } from '../../../shared/errors';
import type { Problem, RowChange } from '../../../shared/ipc/editing';
import { counted, valueText } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';
import type { Query } from '../../data/seam/catalog';
import { writingOf } from '../../data/seam/provider';
import type { Violation } from '../../data/seam/writing';
import { type Read, TableSql } from '../browsing/table-sql';
import { describeCheck } from './check-rule';
import { referenceText, valuesGivenUp, valuesTaken } from './references';
import type { SavePlan } from './save-plan';

/** The database after the rollback, which is when failures are looked into. */
export interface Evidence {
  plan: SavePlan;
  read: Read;
  query: Query;
}

function shown(values: Value[]): string {
  return values
    .map((value) => (typeof value === 'string' ? `“${value.slice(0, 60)}”` : valueText(value ?? 'NULL')))
    .join(', ');
}

/** What one row of a table is called: `publishers` gives `publisher`. */
function singular(name: string): string {
  return name.replace(/ies$/, 'y').replace(/(?<=ss|us|x|ch|sh)es$|(?<![sui])s$/, '');
}

/** How many rows of a table would have these values once every change is made. */
async function countAfterSave(
  { plan, read, query }: Evidence,
  name: Relation['child'],
  columns: string[],
  values: Value[],
): Promise<number> {
  const table = await plan.provider.catalog.table(query, name);
  if (!table) return 0;
  const sql = new TableSql(plan.provider, table);
  const staged = (valuesOf: typeof valuesTaken): number =>
    plan.changes.filter(
      (change) =>
        sameObject(change.table, name) && referenceText(valuesOf(change, columns) ?? []) === referenceText(values),
    ).length;
  return (await sql.count(read, sql.named(columns), values)) + staged(valuesTaken) - staged(valuesGivenUp);
}

async function brokenRelation(evidence: Evidence, change: RowChange, relation: Relation): Promise<Problem | undefined> {
  const { child, childColumns, parent, parentColumns, onDelete } = relation;
  const { id, kind, table } = change;
  const taken = sameObject(table, child) && valuesTaken(change, childColumns);
  if (taken && (await countAfterSave(evidence, parent, parentColumns, taken)) <= 0) {
    const message = `${singular(parent.name)} ${taken.map((value) => valueText(value ?? '')).join(', ')} does not exist in ${parent.name}.`;
    return { id, message, columns: childColumns };
  }
  const givenUp =
    sameObject(table, parent) &&
    (kind === 'update' || onDelete === 'no action') &&
    valuesGivenUp(change, parentColumns);
  const count = givenUp ? await countAfterSave(evidence, child, childColumns, givenUp) : 0;
  if (count <= 0) return undefined;
  const message = `${counted(count, 'row')} of ${child.name} still ${count === 1 ? 'refers' : 'refer'} to this row. Delete or change ${count === 1 ? 'it' : 'them'} first.`;
  return { id, message, ...(kind === 'update' && { columns: parentColumns }) };
}

/** The engine has named the key, and the login may not read its other table. */
function unreadableRelation({ id, table }: RowChange, { child, childColumns, parent }: Relation): Problem {
  if (sameObject(table, child)) return { id, columns: childColumns, message: `${parent.name} has no such row.` };
  return { id, message: `Rows of ${child.name}, which you may not read, still refer to this row.` };
}

/** SQLite names no key, and a deferred constraint no row, so each candidate is tried. */
async function explainForeignKey(
  evidence: Evidence,
  suspects: RowChange[],
  { constraint }: Violation,
): Promise<Problem | undefined> {
  const { relations } = evidence.plan;
  const named = relations.filter(({ name }) => name === constraint);
  for (const change of suspects) {
    for (const relation of named.length > 0 ? named : relations) {
      const problem = await brokenRelation(evidence, change, relation).catch((error: unknown) => {
        const isDenied = writingOf(evidence.plan.provider).isDenied?.(toErrorData(error));
        if (!isDenied) throw error;
        return named.length > 0 && suspects.length === 1 ? unreadableRelation(change, relation) : undefined;
      });
      if (problem) return problem;
    }
  }
  return undefined;
}

async function explainOwnRule(
  { plan, query }: Evidence,
  change: RowChange,
  { kind, constraint, columns: named }: Violation,
): Promise<Problem | undefined> {
  const { id } = change;
  const { table } = plan.sqlOf(change.table);
  const columns = named ?? table.indexes.find(({ name }) => name === constraint)?.columns ?? [];
  // Columns of another table mean that a trigger failed there, which the engine's own words say best.
  const areOwn = columns.length > 0 && columns.every((name) => table.columns.some((column) => column.name === name));
  if (kind === 'notNull' && areOwn)
    return { id, columns, message: `${columns.join(', ')} needs a value: it cannot be NULL.` };
  if (kind === 'unique' && areOwn) {
    const values = valuesTaken(change, columns);
    const what = values ? `${columns.join(', ')} ${shown(values)}` : `the same ${columns.join(' and ')}`;
    return { id, columns, message: `Another row of ${table.name} already has ${what}.` };
  }
  if (kind !== 'check' || constraint === undefined) return undefined;
  const check = await describeCheck(plan.provider, query, table, constraint);
  if (!check) return undefined;
  const edited = check.columns.filter((name) => stagedIn(change, name));
  const message = `This row breaks a rule of ${table.name}: ${check.rule}.`;
  return { id, columns: edited.length > 0 ? edited : check.columns, message };
}

/** Says in plain words what the engine refused. Without `change`, the failure came before or after the statements. */
export async function explainFailure(
  evidence: Evidence,
  error: ErrorData,
  change: RowChange | undefined,
): Promise<Problem> {
  const { plan } = evidence;
  const writing = writingOf(plan.provider);
  if (writing.rowLocks?.isWaitOver(error)) {
    const message = 'A row is locked by another user or tab. Save again when their transaction has ended.';
    return { id: change?.id, message };
  }
  if (writing.rowLocks?.isOvertaken?.(error))
    return { id: change?.id, message: 'Someone else changed a row during the save. Save again to see their change.' };
  if (writing.isDenied?.(error))
    return { id: change?.id, message: `You are not allowed to make this change. The database says: ${error.message}` };
  const violation = writing.violation(error);
  const explained =
    violation?.kind === 'foreignKey'
      ? await explainForeignKey(evidence, change ? [change] : plan.changes, violation).catch(() => undefined)
      : violation && change && (await explainOwnRule(evidence, change, violation));
  return explained ?? { id: change?.id, message: error.message };
}
