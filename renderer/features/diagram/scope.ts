import { type ColumnList, type Relation, objectKey } from '../../../shared/catalog';
import { groupBy } from '../../../shared/group-by';

/** More boxes than this can be neither laid out quickly nor read. */
export const MOST_TABLES = 60;

export interface Scope {
  tables: ColumnList[];
  relations: Relation[];
  /** The table whose surroundings are shown. Absent when all are. */
  centre?: ColumnList;
  /** Tables within reach for which there was no room. */
  leftOut: number;
}

function neighbourLists(relations: Relation[]): Map<string, string[]> {
  const ends = relations.map(({ child, parent }) => [objectKey(child), objectKey(parent)] as const);
  // Parents first: they are few, and say most about a table.
  const pairs = [...ends, ...ends.map(([child, parent]) => [parent, child] as const)];
  return new Map(groupBy(pairs, ([from]) => from).map(([from, group]) => [from, group.map(([, to]) => to)]));
}

/** All the tables where they fit, and else those within `reach` relations of one: by default the most related. */
export function scopeOf(all: ColumnList[], relations: Relation[], centreKey: string | undefined, reach: number): Scope {
  const byKey = new Map(all.map((table) => [objectKey(table), table]));
  const neighbours = neighbourLists(relations);
  const around = (key: string): string[] => neighbours.get(key)?.filter((other) => byKey.has(other)) ?? [];
  const busiest = (): string | undefined =>
    [...byKey.keys()].sort((left, right) => around(right).length - around(left).length)[0];
  const key =
    centreKey !== undefined && byKey.has(centreKey) ? centreKey : all.length > MOST_TABLES ? busiest() : undefined;
  let near = new Set(key === undefined ? byKey.keys() : [key]);
  for (let step = 0; key !== undefined && step < reach; step++) near = new Set([...near, ...[...near].flatMap(around)]);
  const shown = new Set([...near].slice(0, MOST_TABLES));
  return {
    tables: [...shown].flatMap((name) => byKey.get(name) ?? []),
    relations: relations.filter(({ child, parent }) => shown.has(objectKey(child)) && shown.has(objectKey(parent))),
    centre: key === undefined ? undefined : byKey.get(key),
    leftOut: near.size - shown.size,
  };
}
