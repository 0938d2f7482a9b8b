import type { Action, Feature } from '../shell/features';
import { activeRecords, onRecords } from './model/active-records';
import { recordViews } from './model/record-features';

/** A menu item and a key for each way to show records. */
export const recordViewsFeature = {
  actions: () =>
    recordViews.map(({ id, title, suits }, index): Action<`records.view.${string}`> => ({
      id: `records.view.${id}`,
      label: title,
      shortcut: `Ctrl+${index + 1}`,
      menu: ['View', 0],
      checked: () => activeRecords()?.state.view === id,
      ...onRecords((records) => records.showView(id), suits),
    })),
} satisfies Feature;
