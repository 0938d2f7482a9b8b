import { create } from 'zustand';
import { actingOn } from '../../shell/action-subjects';
import { actionsChanged } from '../../shell/actions';
import { useWorkspace } from '../../shell/workspace';
import type { RecordSet } from './record-set';

/** For each tab, the record sets on screen, the one that had the focus last at the end. */
const useShown = create<Record<string, RecordSet[] | undefined>>(() => ({}));
useShown.subscribe(actionsChanged);

function change(tabId: string, changed: (shown: RecordSet[]) => RecordSet[]): void {
  useShown.setState(({ [tabId]: shown = [], ...others }) => {
    const next = changed(shown);
    return next.length > 0 ? { ...others, [tabId]: next } : others;
  }, true);
}

let askedAbout: RecordSet | undefined;

/** Asks actions what they would say if this record set were the active one. */
export function askingAbout<Answer>(records: RecordSet, ask: () => Answer): Answer {
  askedAbout = records;
  try {
    return ask();
  } finally {
    askedAbout = undefined;
  }
}

/** The record set that actions apply to. */
export function activeRecords(): RecordSet | undefined {
  return askedAbout ?? useShown.getState()[useWorkspace.getState().activeTabId ?? '']?.at(-1);
}

export function useIsActive(tabId: string, records: RecordSet): boolean {
  return useShown((shown) => shown[tabId]?.at(-1) === records);
}

export function activateRecords(tabId: string, records: RecordSet): void {
  if (useShown.getState()[tabId]?.at(-1) !== records)
    change(tabId, (shown) => [...shown.filter((other) => other !== records), records]);
}

/** Gives the way to withdraw it. A detail that appears does not take the place of its master. */
export function showRecords(tabId: string, records: RecordSet): () => void {
  const isDetail = records.state.link !== undefined;
  change(tabId, (shown) => (isDetail ? [records, ...shown] : [...shown, records]));
  const stop = records.store.subscribe(() => activeRecords() === records && actionsChanged());
  return () => {
    stop();
    change(tabId, (shown) => shown.filter((other) => other !== records));
  };
}

/** For actions on the active record set, once it has columns. */
export const onRecords = actingOn(() => (activeRecords()?.state.columns.length ? activeRecords() : undefined));
