import type { RecordSet } from '../../workspace/records/model/record-set';
import type { RecordState } from '../../workspace/records/model/record-state';
import { whenRowsAreThere } from '../../workspace/records/model/use-records';

function isReached({ isLoading, position, count }: RecordState): boolean {
  return !isLoading && position < count;
}

/**
 * Calls `show` whenever the current cell should be brought into view, and gives the way to stop. A move to another
 * column of the same row is left out where `isInHeader`, so that resizing a column does not scroll the rows.
 */
export function followCurrentCell(records: RecordSet, show: () => void, isInHeader: () => boolean): () => void {
  let isWaiting = false;
  let stopWaiting: (() => void) | undefined;
  const isThere = (): boolean => records.currentRow !== undefined || !isReached(records.state);
  function showNow(): void {
    isWaiting = false;
    show();
  }
  const unsubscribe = records.store.subscribe((now, before) => {
    const moved = now.position !== before.position || (now.ordinal !== before.ordinal && !isInHeader());
    if (isWaiting || (!moved && (isReached(before) || !isReached(now)))) return;
    isWaiting = true;
    stopWaiting = whenRowsAreThere(records, isThere, showNow);
  });
  return () => {
    stopWaiting?.();
    unsubscribe();
  };
}
