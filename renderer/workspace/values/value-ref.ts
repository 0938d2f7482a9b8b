import type { ValueAddress } from '../../../shared/ipc/browsing';
import type { Cell } from '../../../shared/values/cell';
import type { Column, Value } from '../../../shared/values/value';

/** One value to show or save, wherever it is: in a table, in a result, or staged and not yet saved. */
export interface ValueRef {
  /** Changes whenever the value may have, so it serves as a React key and a cache key. */
  identity: string;
  column: Column;
  cell: Cell;
  /** For a file's name, without an extension. */
  name: string;
  /** Where main can read it by itself. Absent on a staged value. */
  address?: ValueAddress;
  /** The whole value, or a range of a binary one. */
  read(options?: { range?: { start: number; length: number }; signal?: AbortSignal }): Promise<Value>;
}
