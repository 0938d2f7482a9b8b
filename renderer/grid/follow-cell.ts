import { PATIENCE_MILLISECONDS } from '../records/page-cache';
import type { RecordSet } from '../records/record-set';
import type { RecordState } from '../records/record-state';

function isReached({ isLoading, position, count }: RecordState): boolean {
  return !isLoading && position < count;
}

/**
 * Calls `show` whenever the current cell should be brought into view, and gives the way to stop. A move to another
 * column of the same row is left out where `isInHeader`, so that resizing a column does not scroll the rows.
 */
export function followCurrentCell(records: RecordSet, show: () => void, isInHeader: () => boolean): () => void {
  let waiting: number | undefined;
  function showNow(): void {
    clearTimeout(waiting);
    waiting = undefined;
    show();
  }
  const unsubscribe = records.store.subscribe((now, before) => {
    const moved = now.position !== before.position || (now.ordinal !== before.ordinal && !isInHeader());
    if (!moved && waiting === undefined && (isReached(before) || !isReached(now))) return;
    if (records.currentRow || !isReached(now)) showNow();
    else waiting ??= window.setTimeout(showNow, PATIENCE_MILLISECONDS);
  });
  return () => {
    clearTimeout(waiting);
    unsubscribe();
  };
}
