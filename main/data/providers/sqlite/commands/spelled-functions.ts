import type { Database } from 'better-sqlite3';
import { overlooking } from '../../../../../shared/values/differences';
import { type Formatted, formattedText } from '../../../../../shared/values/format';
import { type DateUnit, momentOf, utcClock } from '../../../../../shared/values/moments';
import { foldCase, valueText } from '../../../../../shared/values/text';
import type { Difference, Value } from '../../../../../shared/values/value';

/** Lets SQL read a value as the window does. */
export function addSpelledFunctions(database: Database): void {
  const options = { deterministic: true, directOnly: true, safeIntegers: true };
  const columns = new Map<string, Formatted>();
  database.function('rowglass_fold', options, (text: Value) => (typeof text === 'string' ? foldCase(text) : text));
  database.function(
    'rowglass_clock',
    options,
    (value: Value, unit: DateUnit | null) => momentOf(value, unit ?? undefined)?.clock ?? null,
  );
  database.function('rowglass_overlooking', options, (text: Value, differences: string) =>
    typeof text === 'string' ? overlooking(text, differences.split(' ') as Difference[]) : text,
  );
  database.function('rowglass_utc', options, (value: Value, unit: DateUnit | null) => {
    const moment = momentOf(value, unit ?? undefined);
    return moment ? utcClock(moment) : null;
  });
  database.function('rowglass_float', options, (value: number) => valueText(value));
  database.function('rowglass_shown', options, (value: Value, described: string) => {
    const column = columns.get(described) ?? (JSON.parse(described) as Formatted);
    columns.set(described, column);
    return value === null ? null : formattedText(value, column);
  });
}
