import type { Database } from 'better-sqlite3';
import { type DateUnit, momentOf, utcClock } from '../../../shared/values/moments';
import { type Spelled, shownValue } from '../../../shared/values/spelling';
import { foldCase, valueText } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';

/** Lets SQL read a value as the window does. */
export function addSpelledFunctions(database: Database): void {
  const options = { deterministic: true, directOnly: true, safeIntegers: true };
  const columns = new Map<string, Spelled>();
  database.function('rowglass_fold', options, (text: Value) => (typeof text === 'string' ? foldCase(text) : text));
  database.function(
    'rowglass_clock',
    options,
    (value: Value, unit: DateUnit | null) => momentOf(value, unit ?? undefined)?.clock ?? null,
  );
  database.function('rowglass_utc', options, (value: Value, unit: DateUnit | null) => {
    const moment = momentOf(value, unit ?? undefined);
    return moment ? utcClock(moment) : null;
  });
  database.function('rowglass_shown', options, (value: Value, described: string) => {
    const column = columns.get(described) ?? (JSON.parse(described) as Spelled);
    columns.set(described, column);
    const shown = shownValue(value, column);
    return shown === null ? null : valueText(shown);
  });
}
