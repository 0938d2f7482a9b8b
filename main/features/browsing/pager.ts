import { cancelled } from '../../../shared/errors';
import type { Page } from '../../../shared/ipc/browsing';
import { KeyOrder } from './key-order';
import { Projection } from './projection';
import type { Selection } from './selection';
import { SortedOrder } from './sorted-order';

/** Reads one row query in pages. Each page is a short query of its own, so no lock outlives it. */
export class Pager {
  private order: KeyOrder | SortedOrder | undefined;
  private total: number | undefined;
  private closed = false;

  /** It exists before its selection does, so that a handle closed early is not created late. */
  constructor(private readonly selection: Promise<Selection>) {}

  async page(offset: number, count: number, signal?: AbortSignal): Promise<Page> {
    const selection = await this.selection;
    if (this.closed) throw cancelled();
    const order = (this.order ??= chooseOrder(selection));
    const rows = await (order instanceof KeyOrder
      ? order.rows(offset, count, this.total, signal)
      : order.rows(offset, count, signal));
    return { rows, isLast: rows.length < count };
  }

  async count(signal?: AbortSignal): Promise<number> {
    const selection = await this.selection;
    const bindings = selection.bindings();
    const text = `SELECT ${selection.dialect.count('*')} ${selection.fromWhere(bindings)}`;
    const [row] = await selection.database.read({ text, parameters: bindings.parameters }, signal);
    return (this.total = Number(row?.[0]));
  }

  async close(): Promise<void> {
    this.closed = true;
    if (this.order instanceof SortedOrder) await this.order.close();
  }
}

/** Unsorted rows without a key count as in key order: with no anchors, they are reached by skipping from the start. */
function chooseOrder(selection: Selection): KeyOrder | SortedOrder {
  const { order, keys } = selection;
  const inKeyOrder =
    order.length === keys.length &&
    keys.every((key, index) => order[index]?.expression === selection.comparable(key)) &&
    order.every(({ descending }) => descending === order[0]?.descending);
  return new (inKeyOrder ? KeyOrder : SortedOrder)(selection, new Projection(selection));
}
