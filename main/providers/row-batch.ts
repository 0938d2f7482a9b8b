import type { Value } from '../../shared/values/value';
import { decodeRows, encodeRows } from './row-codec';

export { decodeRows };

/** A driver ends a batch at whichever of these it reaches first. The first batch is small so that it is shown sooner. */
export const BATCH_LIMITS = { firstRows: 256, rows: 1000, bytes: 1 << 20, milliseconds: 50 } as const;

/** Roughly the memory that a row takes, to keep batches of large values short. */
export function weightOf(row: readonly Value[]): number {
  let weight = 0;
  for (const value of row) {
    weight += typeof value === 'string' || (typeof value === 'object' && value !== null) ? value.length : 8;
  }
  return weight;
}

/** Rows that are encoded and decoded on demand, so that a batch passes from a driver's process to a spool unread. */
export class RowBatch {
  private constructor(
    readonly count: number,
    private decoded: Value[][] | undefined,
    private encoded: Uint8Array | undefined,
  ) {}

  static of(rows: Value[][]): RowBatch {
    return new RowBatch(rows.length, rows, undefined);
  }

  static fromBytes(count: number, bytes: Uint8Array): RowBatch {
    return new RowBatch(count, undefined, bytes);
  }

  get rows(): Value[][] {
    return (this.decoded ??= decodeRows(this.bytes));
  }

  get bytes(): Uint8Array {
    return (this.encoded ??= encodeRows(this.rows));
  }
}
