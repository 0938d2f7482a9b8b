import { RowglassError } from '../../../shared/errors';
import type { ShapeChild } from '../../../shared/shape/shape';
import { formatSize } from '../../../shared/values/text';
import type { Column, Value } from '../../../shared/values/value';
import { RowBatch, weightOf } from '../seam/row-batch';
import { keyOrdinals, keyReader } from './keys';

const DEFAULT_LIMIT_MEGABYTES = 256;
/** What holding a row, and each value of it, costs beyond its data. */
const OVERHEAD = { row: 64, value: 24 };

/** A smaller group is encoded anew for each parent, since a buffer of its own would cost more than its rows. */
const KEPT_ENCODED_FROM = 20;

const NO_ROWS = RowBatch.of([]);

/** The memory that all the children of one SHAPE may take, since they are held while the parent's rows pass by. */
export class Allowance {
  private readonly limit = (Number(process.env.ROWGLASS_SHAPE_LIMIT_MB) || DEFAULT_LIMIT_MEGABYTES) * 1024 * 1024;
  private used = 0;

  spend(row: Value[], childName: string): void {
    this.used += weightOf(row) + OVERHEAD.row + OVERHEAD.value * row.length;
    if (this.used <= this.limit) return;
    const message =
      `The child rows of a SHAPE are held in memory, and ${childName} passes their limit of ${formatSize(this.limit)}. ` +
      'Give its command a WHERE clause or fewer columns, or raise ROWGLASS_SHAPE_LIMIT_MB.';
    throw new RowglassError('system', message, { code: 'SHAPE_LIMIT' });
  }
}

/** The rows of one child command, by the key that ties them to a parent row. */
export class ChildRows {
  private columns: Column[] = [];
  private ordinals: number[] = [];
  /** Until the parent's columns are known, which decide what keys are equal. */
  private readonly ungrouped: Value[][] = [];
  /** A large group becomes its encoded form when a parent first asks for it. */
  private readonly groups = new Map<string, Value[][] | Uint8Array>();

  constructor(
    readonly child: ShapeChild,
    private readonly allowance: Allowance,
  ) {}

  /** The column that the parent gains. */
  get column(): Column {
    return { name: this.child.name, dataType: 'chapter', valueType: 'rows', nullable: false, children: this.columns };
  }

  begin(columns: Column[]): void {
    this.columns = columns;
    this.ordinals = keyOrdinals(this.child.childKey, columns, 'child');
  }

  add(rows: Value[][]): void {
    for (const row of rows) {
      if (this.ordinals.some((ordinal) => row[ordinal] === null)) continue;
      this.allowance.spend(row, this.child.name);
      this.ungrouped.push(row);
    }
  }

  /** Gives the way from a row with these columns to its value of `column`. */
  attachTo(parentColumns: Column[]): (parent: Value[]) => Uint8Array {
    const parentOrdinals = keyOrdinals(this.child.parentKey, parentColumns, 'parent');
    const parents = parentOrdinals.map((ordinal) => parentColumns[ordinal]);
    const keyOfChild = keyReader(this.ordinals, this.columns, parents);
    for (const row of this.ungrouped.splice(0)) {
      const key = keyOfChild(row) ?? '';
      const group = this.groups.get(key);
      if (Array.isArray(group)) group.push(row);
      else this.groups.set(key, [row]);
    }
    const keyOfParent = keyReader(parentOrdinals, parentColumns, parents);
    return (parent) => this.valueFor(keyOfParent(parent));
  }

  private valueFor(key: string | undefined): Uint8Array {
    const group = key === undefined ? undefined : this.groups.get(key);
    if (key === undefined || !group) return NO_ROWS.bytes;
    if (!Array.isArray(group)) return group;
    const { bytes } = RowBatch.of(group);
    if (group.length >= KEPT_ENCODED_FROM) this.groups.set(key, bytes);
    return bytes;
  }
}
