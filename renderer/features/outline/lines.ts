import type { Branch, Group } from './branch';

/** Where a line stands. A band is the rows that share one header: a branch, and in a tree all those under it. */
export interface Indent {
  /** From 1, as a screen reader counts. */
  level: number;
  /** Steps by which the band is moved right. */
  inset: number;
  /** Steps within the band's tree. */
  depth: number;
  band: Branch;
}

export type FocusableLine = { kind: 'row'; branch: Branch; position: number } | { kind: 'group'; group: Group };
export type Line = Indent & (FocusableLine | { kind: 'header' } | { kind: 'problem'; text: string });

/** `count` lines from `start`: one line, or rows of one branch that follow each other from `line`. */
interface Run {
  start: number;
  count: number;
  line: Line;
}

export function isFocusable(line: Line | undefined): line is Indent & FocusableLine {
  return line?.kind === 'row' || line?.kind === 'group';
}

/** The outline as a flat list. Its size depends on what is expanded, and not on the number of rows. */
export class Lines {
  count = 0;
  private readonly runs: Run[] = [];
  private readonly depths = new Map<Branch, number>();

  constructor(roots: readonly Branch[]) {
    const [band] = roots;
    if (band) for (const root of roots) this.addBranch(root, { level: 1, inset: 0, depth: 0, band });
  }

  at(index: number): Line | undefined {
    const run = this.runs.findLast(({ start }) => start <= index);
    if (!run || index >= run.start + run.count) return undefined;
    const { line } = run;
    return line.kind === 'row' ? { ...line, position: line.position + index - run.start } : line;
  }

  /** -1 when it is not shown. */
  indexOf(target: FocusableLine): number {
    for (const { start, count, line } of this.runs) {
      if (line.kind === 'group' && target.kind === 'group' && line.group === target.group) return start;
      if (line.kind !== 'row' || target.kind !== 'row' || line.branch !== target.branch) continue;
      const offset = target.position - line.position;
      if (offset >= 0 && offset < count) return start + offset;
    }
    return -1;
  }

  /** How deep a band's tree is shown. */
  depthOf(band: Branch): number {
    return this.depths.get(band) ?? 0;
  }

  /** The positions of each branch that some lines show. */
  rangesIn(first: number, count: number): Map<Branch, { first: number; count: number }> {
    const ranges = new Map<Branch, { first: number; count: number }>();
    for (let index = first; index < first + count; index++) {
      const line = this.at(index);
      if (line?.kind !== 'row') continue;
      const start = ranges.get(line.branch)?.first ?? line.position;
      ranges.set(line.branch, { first: start, count: line.position - start + 1 });
    }
    return ranges;
  }

  private add(line: Line, count: number = 1): void {
    if (count <= 0) return;
    this.runs.push({ start: this.count, count, line });
    this.count += count;
  }

  private addBranch(branch: Branch, indent: Indent): void {
    const { count, error } = branch.records.state;
    if (error !== undefined) return this.add({ ...indent, kind: 'problem', text: error });
    if (count > 0) this.depths.set(indent.band, Math.max(this.depthOf(indent.band), indent.depth));
    let position = 0;
    for (const [expanded, { groups }] of [...branch.expansions].sort(([left], [right]) => left - right)) {
      if (expanded >= count) break;
      this.add({ ...indent, kind: 'row', branch, position }, expanded + 1 - position);
      position = expanded + 1;
      for (const group of groups) this.addGroup(group, { ...indent, level: indent.level + 1, depth: indent.depth + 1 });
    }
    this.add({ ...indent, kind: 'row', branch, position }, count - position);
  }

  private addGroup(group: Group, indent: Indent): void {
    const { branch, error, isInline } = group;
    if (!isInline) this.add({ ...indent, kind: 'group', group });
    if (error !== undefined && group.isOpen) this.add({ ...indent, kind: 'problem', text: error });
    if (!branch) return;
    if (isInline) return this.addBranch(branch, indent);
    const own = { level: indent.level + 1, inset: indent.inset + indent.depth + 1, depth: 0, band: branch };
    if (branch.records.state.count > 0) this.add({ ...own, kind: 'header' });
    this.addBranch(branch, own);
  }
}
