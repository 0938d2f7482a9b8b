import { Graph, layout } from '@dagrejs/dagre';
import { type ColumnList, type Relation, objectKey, sameObject } from '../../../shared/catalog';
import type { Scope } from './scope';

export const BOX = { width: 190, title: 26, line: 19, foot: 4 } as const;
const GAP = { across: 110, down: 18 };
const LISTED_COLUMNS = 4;
/** A layered layout of a denser graph takes seconds, so the relations past these are drawn and not considered. */
const MOST_CONSIDERED = 120;
/** Boxes that would stand in one taller column are wrapped into several. */
const TALLEST_COLUMN = 1500;

export interface Box {
  table: ColumnList;
  columns: { name: string; isReferred: boolean; refers: boolean }[];
  /** Columns that are not listed. */
  more: number;
  x: number;
  y: number;
  height: number;
}

/** Lists every column that is in a relation, and the first of the others. */
function boxOf(table: ColumnList, relations: Relation[], listsAll: boolean): Box {
  const referred = relations.flatMap(({ parent, parentColumns }) => (sameObject(parent, table) ? parentColumns : []));
  const referring = relations.flatMap(({ child, childColumns }) => (sameObject(child, table) ? childColumns : []));
  const all = table.columns.map((name) => ({
    name,
    isReferred: referred.includes(name),
    refers: referring.includes(name),
  }));
  // A line that says "1 more" might as well be that column.
  let room =
    listsAll || all.length <= LISTED_COLUMNS + 1
      ? Infinity
      : LISTED_COLUMNS - new Set([...referred, ...referring]).size;
  const columns = all.filter(({ isReferred, refers }) => isReferred || refers || room-- > 0);
  const more = all.length - columns.length;
  const height = BOX.title + (columns.length + Math.min(more, 1)) * BOX.line + BOX.foot;
  return { table, columns, more, x: 0, y: 0, height };
}

/** Stacks boxes in columns from `left`, and gives the left of the next column. */
function stack(boxes: Box[], left: number, tallest: number): number {
  let [x, y] = [left, 0];
  for (const box of boxes) {
    if (y > 0 && y + box.height > tallest) [x, y] = [x + BOX.width + GAP.across, 0];
    Object.assign(box, { x, y });
    y += box.height + GAP.down;
  }
  return x + BOX.width + GAP.across;
}

/** Parents stand left of their children, and tables without a relation at the right. */
export function arrange({ tables, relations }: Scope, allRelations: Relation[], listsAll: boolean): Box[] {
  const boxes = new Map(tables.map((table) => [objectKey(table), boxOf(table, allRelations, listsAll)]));
  const graph = new Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: GAP.down, ranksep: GAP.across });
  for (const { child, parent } of relations
    .filter(({ child, parent }) => !sameObject(child, parent))
    .slice(0, MOST_CONSIDERED)) {
    const [from, to] = [objectKey(parent), objectKey(child)];
    for (const key of [from, to]) graph.setNode(key, { width: BOX.width, height: boxes.get(key)?.height });
    graph.setEdge(from, to, {});
  }
  if (graph.nodeCount() > 0) layout(graph);
  const linked: Box[] = [];
  for (const [key, box] of boxes) {
    if (!graph.hasNode(key)) continue;
    const { x, y } = graph.node(key) as { x: number; y: number };
    linked.push(Object.assign(box, { x: x - BOX.width / 2, y: y - box.height / 2 }));
  }
  let right = Math.max(0, ...linked.map(({ x }) => x + BOX.width + GAP.across));
  let bottom = Math.max(0, ...linked.map(({ y, height }) => y + height));
  if (bottom > TALLEST_COLUMN) {
    const ranks = [...new Set(linked.map(({ x }) => x))].sort((left, other) => left - other);
    const columns = ranks.map((rank) => linked.filter(({ x }) => x === rank).sort((upper, lower) => upper.y - lower.y));
    right = columns.reduce((left, column) => stack(column, left, TALLEST_COLUMN), 0);
    bottom = TALLEST_COLUMN;
  }
  const alone = [...boxes.values()].filter((box) => !linked.includes(box));
  const area = alone.reduce((sum, { height }) => sum + (height + GAP.down) * (BOX.width + GAP.across), 0);
  stack(alone, right, Math.max(bottom, Math.sqrt(area) * 0.8));
  return [...boxes.values()];
}
