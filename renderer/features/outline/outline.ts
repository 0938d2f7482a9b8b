import { createStore } from 'zustand';
import { isCancellation, messageOf } from '../../../shared/errors';
import { identityOf } from '../../../shared/values/text';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { Branch, type Group, rowIdentity } from './branch';
import { Lines, type FocusableLine } from './lines';
import { Tree, positionOf } from './tree';

/** Expanding all that is under a row stops after this many rows, since each costs a query. */
const MOST_EXPANDED_AT_ONCE = 100;

const LOOPS_UNCHECKED =
  'Rows that refer to each other in a loop may be missing here: there are too many to search. The grid shows all rows.';

export function parentOf(target: FocusableLine): FocusableLine | undefined {
  const group = target.kind === 'group' ? target.group : target.branch.parent;
  if (!group) return undefined;
  const { branch, position } = group.owner;
  return target.kind === 'group' || group.isInline ? { kind: 'row', branch, position } : { kind: 'group', group };
}

/** Absent on a line that has nothing to expand. */
export function isExpanded(target: FocusableLine): boolean | undefined {
  if (target.kind === 'group') return target.group.count === 0 ? undefined : target.group.isOpen;
  const groups = target.branch.expansions.get(target.position)?.groups;
  if (!groups) return target.branch.canExpand(target.position) ? false : undefined;
  const isEmpty = ({ isInline, branch }: Group): boolean =>
    isInline && branch?.records.state.isCounted === true && branch.records.state.count === 0;
  return groups.every(isEmpty) ? undefined : true;
}

/** What is expanded and selected in the outline of one record set, whose current record it shares. */
export class Outline {
  /** Rises with every change. */
  readonly store = createStore(() => 0);
  roots: Branch[] = [];
  warning: string | undefined;
  private selection: FocusableLine | undefined;
  private tree: Tree | undefined;
  private flattened: Lines | undefined;
  private loopsIdentity = '[]';
  private isLeading = false;
  /** The selected row of a tree is too far down its table for the navigator to be moved to it. */
  private isOutOfReach = false;

  constructor(readonly records: RecordSet) {}

  get lines(): Lines {
    return (this.flattened ??= new Lines(this.roots));
  }

  /** What was selected, or the nearest line above it that is still shown. */
  get selected(): FocusableLine | undefined {
    let target = this.selection;
    while (target && this.lines.indexOf(target) < 0) target = parentOf(target);
    return target;
  }

  /** The record set of the selected row, or of the row that a selected group belongs to. */
  get selectedRecords(): RecordSet {
    const { selected } = this;
    const branch = selected?.kind === 'group' ? selected.group.owner.branch : selected?.branch;
    return !branch || (branch.isInTopBand && this.tree && !this.isOutOfReach) ? this.records : branch.records;
  }

  /** Whose columns a band shows. For a tree that is the whole table, whose rows say more than its few top ones. */
  recordsOfBand(band: Branch): RecordSet {
    return band.parent ? band.records : this.records;
  }

  start(): () => void {
    const { records } = this;
    const stopping = new AbortController();
    this.tree = Tree.of(records);
    this.roots = [new Branch(this.tree?.openTop() ?? { records, close: () => undefined }, this.changed)];
    const unsubscribe = records.store.subscribe((now, before) => {
      if (now.generation !== before.generation) void this.findLoops(stopping.signal);
      if (now.position !== before.position && !this.isLeading) this.follow();
    });
    void this.findLoops(stopping.signal).then(() => this.tree && this.follow());
    if (!this.tree) this.follow();
    this.changed();
    return () => {
      stopping.abort();
      unsubscribe();
      for (const root of this.roots.splice(0)) root.close();
    };
  }

  /** Also makes it, and each row above it, the current record of its record set. */
  select(target: FocusableLine, ordinal?: number): void {
    this.selection = target;
    this.isLeading = true;
    let top: RecordSet | undefined;
    for (let step: FocusableLine | undefined = target; step; step = parentOf(step)) {
      if (step.kind !== 'row') continue;
      step.branch.records.moveTo({ position: step.position, ordinal: step === target ? ordinal : undefined });
      if (step.branch.isInTopBand) top ??= step.branch.records;
    }
    this.isLeading = false;
    if (this.tree && top) this.lead(top, target).catch(() => undefined);
    this.changed();
  }

  toggle(target: FocusableLine): void {
    const expanded = isExpanded(target);
    if (expanded === undefined) return;
    if (target.kind === 'group' && expanded) target.group.close();
    else if (target.kind === 'group') void target.group.open();
    else if (expanded) target.branch.collapse(target.position);
    else target.branch.expand(target.position);
  }

  /** Level by level. In a tree it follows the tree alone. */
  async expandAll(target: FocusableLine): Promise<void> {
    const queue = [target];
    let left = MOST_EXPANDED_AT_ONCE;
    for (const next of queue) {
      if (this.lines.indexOf(next) < 0) continue;
      const all = next.kind === 'group' ? [next.group] : (next.branch.expand(next.position)?.groups ?? []);
      for (const group of all.some(({ isInline }) => isInline) ? all.filter(({ isInline }) => isInline) : all) {
        await group.open();
        const { branch } = group;
        const rows = (await branch?.records.load(0, Math.max(left, 1))) ?? [];
        // Left expanded, the leaves of a tree would bury it under their other children.
        if (group.isInline && rows.length === 0 && next !== target) group.owner.branch.collapse(group.owner.position);
        left -= rows.length;
        if (branch && left >= 0) queue.push(...rows.map((_, position) => ({ kind: 'row' as const, branch, position })));
      }
    }
  }

  private readonly changed = (): void => {
    this.flattened = undefined;
    this.store.setState((revision) => revision + 1, true);
  };

  /** Moves the navigator to a row that was selected in the tree. */
  private async lead(from: RecordSet, target: FocusableLine): Promise<void> {
    const row = from.currentRow;
    const before = this.records.state.position;
    const position = row ? await positionOf(this.records, [rowIdentity(from, row)]) : -1;
    if (this.selection !== target || this.records.state.position !== before) return;
    this.isOutOfReach = position < 0;
    this.isLeading = true;
    if (position >= 0) this.records.moveTo({ position, ordinal: from.state.ordinal });
    this.isLeading = false;
    this.changed();
  }

  /** Selects the record that the navigator has moved to. */
  private follow(): void {
    const [branch] = this.roots;
    if (this.tree) this.reveal(this.tree, this.records.state.position).catch(() => undefined);
    else if (branch) this.selection = { kind: 'row', branch, position: this.records.state.position };
    this.changed();
  }

  private async reveal(tree: Tree, wanted: number): Promise<void> {
    const before = this.selection;
    const [row] = await this.records.load(wanted, 1);
    let path = row ? await tree.pathTo(row) : [];
    for (let branches = [...this.roots], branch = branches.shift(); branch; branch = branches.shift()) {
      const position = await positionOf(branch.records, path);
      const found = branch.records.rowAt(position);
      if (this.records.state.position !== wanted || this.selection !== before || this.roots.length === 0) return;
      if (!found) continue;
      path = path.slice(0, path.indexOf(rowIdentity(branch.records, found)));
      if (path.length === 0) return this.select({ kind: 'row', branch, position });
      const subtree = branch.expand(position)?.groups.find(({ isInline }) => isInline);
      await subtree?.open();
      branches = subtree?.branch ? [subtree.branch] : [];
    }
  }

  /** No top-level row leads into a loop, so one row of each is put at the top. */
  private async findLoops(signal: AbortSignal): Promise<void> {
    const { tree } = this;
    if (!tree) return;
    try {
      const { entries, isComplete } = await tree.loops(signal);
      const identity = identityOf(entries.flat().map((filter) => ('value' in filter ? filter.value : null)));
      this.warning = isComplete ? undefined : LOOPS_UNCHECKED;
      if (identity !== this.loopsIdentity && !signal.aborted) {
        this.loopsIdentity = identity;
        for (const root of this.roots.splice(1)) root.close();
        this.roots.push(...entries.map((filters) => new Branch(tree.open(filters), this.changed)));
      }
    } catch (error) {
      if (!isCancellation(error)) this.warning = `Rows that are in a loop may be missing here. ${messageOf(error)}`;
    }
    this.changed();
  }
}
