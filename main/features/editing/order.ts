import { type Relation, objectKey, sameObject } from '../../../shared/catalog';
import { parentsOf } from '../../../shared/editing/staged-value';
import { groupBy } from '../../../shared/group-by';
import type { RowChange } from '../../../shared/ipc/editing';
import type { Value } from '../../../shared/values/value';
import { referenceText, valuesBefore, valuesGivenUp, valuesTaken } from './references';

/** Deletes go first, so that a new row can take the unique name of a deleted one. */
const KINDS = ['delete', 'update', 'insert'];

/** Each item after those that it needs, and otherwise in the given order. A circle is cut where it closes. */
function afterNeeds<Item>(items: Item[], needsOf: (item: Item) => Item[]): Item[] {
  const ordered: Item[] = [];
  const seen = new Set<Item>();
  // No recursion: a pasted list can be one chain, thousands of rows long.
  const path: { item?: Item; waiting: Iterator<Item> }[] = [{ waiting: items.values() }];
  for (let step = path.at(-1); step; step = path.at(-1)) {
    const next = step.waiting.next();
    if (next.done) {
      path.pop();
      if (step.item !== undefined) ordered.push(step.item);
    } else if (!seen.has(next.value)) {
      seen.add(next.value);
      path.push({ item: next.value, waiting: needsOf(next.value).values() });
    }
  }
  return ordered;
}

/** The engine may match keys that differ here, as in their case, so whole tables are put in order as well. */
function byTable(changes: RowChange[], relations: Relation[]): RowChange[] {
  const parents = new Map(groupBy(relations, ({ child }) => objectKey(child)));
  const tables = afterNeeds(
    changes.map(({ table }) => objectKey(table)),
    (table) => parents.get(table)?.map(({ parent }) => objectKey(parent)) ?? [],
  );
  const rank = ({ kind, table }: RowChange): number => tables.indexOf(objectKey(table)) * (kind === 'insert' ? 1 : -1);
  return changes
    .map((change) => ({ change, kind: KINDS.indexOf(change.kind), rank: rank(change) }))
    .sort((left, right) => left.kind - right.kind || left.rank - right.rank)
    .map(({ change }) => change);
}

type ValuesOf = (change: RowChange) => Value[] | undefined;

/** New parents come before the rows that refer to them, and rows leave a parent before it goes. */
export function orderChanges(changes: RowChange[], relations: Relation[]): RowChange[] {
  const byId = new Map(changes.map((change) => [change.id, change]));
  const needs = new Map(changes.map((change) => [change, parentsOf(change).flatMap((id) => byId.get(id) ?? [])]));

  function link(later: RowChange[], ofLater: ValuesOf, earlier: RowChange[], ofEarlier: ValuesOf): void {
    const byValues = new Map(groupBy(earlier, (change) => referenceText(ofEarlier(change) ?? [])));
    for (const change of later) {
      const values = ofLater(change);
      if (values) needs.get(change)?.push(...(byValues.get(referenceText(values)) ?? []));
    }
  }

  for (const { child, childColumns, parent, parentColumns } of relations) {
    const parents = changes.filter(({ table }) => sameObject(table, parent));
    const children = parents.length > 0 ? changes.filter(({ table }) => sameObject(table, child)) : [];
    link(
      children,
      (change) => valuesTaken(change, childColumns),
      parents,
      (change) => valuesTaken(change, parentColumns),
    );
    link(
      parents,
      (change) => valuesGivenUp(change, parentColumns),
      children,
      (change) => valuesBefore(change, childColumns),
    );
  }
  return afterNeeds(byTable(changes, relations), (change) => needs.get(change) ?? []);
}
