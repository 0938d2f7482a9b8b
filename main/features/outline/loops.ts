import { misuse } from '../../../shared/errors';
import { identityOf } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';
import { type Operand, quoteObject } from '../../data/seam/dialect';
import { referenceSql } from '../browsing/relation-sql';
import type { Selection } from '../browsing/selection';

export const LOOP_LIMITS = { rows: 50_000, loops: 50 } as const;

/** One member of each loop, in a graph where each node has one parent at most. */
export function loopMembers<Node>(parents: ReadonlyMap<Node, Node>): Node[] {
  const walkOf = new Map<Node, Node>();
  const members: Node[] = [];
  for (const start of parents.keys()) {
    if (walkOf.has(start)) continue;
    let node: Node | undefined = start;
    for (; node !== undefined && !walkOf.has(node); node = parents.get(node)) walkOf.set(node, start);
    if (node !== undefined && walkOf.get(node) === start) members.push(node);
  }
  return members;
}

/** Only a row that has both a parent and a child can be in a loop, so no other is read. */
export async function findLoops(
  selection: Selection,
  { childColumns, parentColumns }: { childColumns: string[]; parentColumns: string[] },
  signal?: AbortSignal,
): Promise<{ keys: Value[][]; isComplete: boolean }> {
  const { dialect, table } = selection;
  const term = (alias: string, name: string | undefined): Operand => {
    const column = table.columns.find((candidate) => candidate.name === name);
    if (!column) throw misuse(`${table.name} has no column ${name}. Refresh it, or change the relation.`);
    return { expression: `${alias}.${dialect.quote(column.name)}`, column };
  };
  const refers = (child: string, parent: string): string =>
    parentColumns
      .map((name, index) => referenceSql(dialect, term(parent, name), term(child, childColumns[index])))
      .join(' AND ');
  const keys = ['t', 'p'].flatMap((alias) => parentColumns.map((name) => `${alias}.${dialect.quote(name)}`));
  const name = quoteObject(dialect, table);
  const bindings = selection.bindings();
  const [key, reference] = [term('t', parentColumns[0]), term('c', childColumns[0])];
  // IN where it means the same, since some engines would run EXISTS for each row where there is no index.
  const hasChild =
    key.column.operatorSchema || key.column.collation !== reference.column.collation
      ? `EXISTS (SELECT 1 FROM ${name} c WHERE ${referenceSql(dialect, key, reference)})`
      : `${selection.comparable(key)} IN (SELECT ${selection.comparable(reference)} FROM ${name} c)`;
  const text = `SELECT ${keys.join(', ')} FROM ${name} t JOIN ${name} p ON ${refers('t', 'p')} WHERE ${hasChild}
    ${dialect.page([], bindings.add(0n), bindings.add(BigInt(LOOP_LIMITS.rows + 1)))}`;
  const rows = await selection.database.read({ text, parameters: bindings.parameters }, signal);
  const width = parentColumns.length;
  const keyOf = new Map<string, Value[]>();
  const parents = new Map<string, string>();
  for (const row of rows) {
    const key = row.slice(0, width);
    const identity = identityOf(key);
    keyOf.set(identity, key);
    parents.set(identity, identityOf(row.slice(width)));
  }
  const members = loopMembers(parents);
  return {
    keys: members.slice(0, LOOP_LIMITS.loops).map((member) => keyOf.get(member) ?? []),
    isComplete: rows.length <= LOOP_LIMITS.rows && members.length <= LOOP_LIMITS.loops,
  };
}
