import { RowglassError } from '../../shared/errors';
import type { ValueAddress } from '../../shared/ipc/rows';
import type { Value } from '../../shared/values/value';
import type { Handles } from '../gateway/handles';
import { StoredResult } from '../results/stored-result';
import { keysSql } from './conditions';
import { selectionOf } from './sources';

export interface ByteRange {
  start: number;
  length: number;
}

async function readFromTable(
  { query, key, position, ordinal }: ValueAddress,
  handles: Handles,
  range: ByteRange | undefined,
  signal: AbortSignal | undefined,
): Promise<Value | undefined> {
  const selection = await selectionOf(query, handles, signal);
  const { dialect, keys } = selection;
  const bindings = selection.bindings();
  const { expression, column } = selection.field({ ordinal });
  const wanted = range
    ? dialect.slice(expression, column, bindings.add(BigInt(range.start + 1)), bindings.add(BigInt(range.length)))
    : expression;
  const rest =
    key && keys.length > 0
      ? `${selection.from} WHERE ${keysSql(keys, [key], dialect, bindings)}`
      : `${selection.fromWhere(bindings)} ${selection.ending(bindings, { offset: position, count: 1 })}`;
  return (
    await selection.database.read({ text: `SELECT ${wanted} ${rest}`, parameters: bindings.parameters }, signal)
  )[0]?.[0];
}

/** The whole of a value that a page only described, or a range of a binary one. */
export async function readValue(
  address: ValueAddress,
  handles: Handles,
  { range, signal }: { range?: ByteRange; signal?: AbortSignal } = {},
): Promise<Value> {
  const { query, key, ordinal } = address;
  const result = query.source.kind === 'result' ? handles.get(query.source.result, StoredResult) : undefined;
  const fromSpool = result && key && ordinal < result.columns.length;
  const value = await (fromSpool
    ? result.value(Number(key[0]), ordinal)
    : readFromTable(address, handles, range, signal));
  if (value === undefined)
    throw new RowglassError('conflict', 'The row no longer exists. Refresh to see the current rows.');
  if (!(value instanceof Uint8Array)) return value;
  // A copy, because a view would take its whole batch along over IPC.
  return new Uint8Array(fromSpool && range ? value.subarray(range.start, range.start + range.length) : value);
}
