import { type Cell, isWhole } from '../values/cell';
import { textToBytes } from '../values/stray-bytes';
import { toHex, valueText } from '../values/text';
import type { Value } from '../values/value';

/** Reading a larger value only to replace it would keep the user waiting, so its size has to stand for it. */
const LARGEST_DIGESTED = 8 * 1024 * 1024;

/** True for a value of which a page holds too little to tell whether someone else has changed it. */
export function needsDigest(cell: Cell): boolean {
  return !isWhole(cell) && (cell.kind === 'blob' ? cell.size : cell.length) <= LARGEST_DIGESTED;
}

export async function digestOf(value: Value): Promise<string> {
  const bytes = value instanceof Uint8Array ? new Uint8Array(value) : textToBytes(valueText(value ?? ''));
  return toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)));
}
