import type { ReactNode } from 'react';
import type { ChartChoices } from '../../../shared/ipc/settings';
import { CheckBox, DropDown, Field } from '../../base/controls/fields';
import { TOTAL_NAMES, holdsNumbers, totalOf } from '../../workspace/records/cells/totals';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { chartColumns, groupedBy, holdsDates } from './choices';

function optionsOf<Choice extends string>(labels: Record<Choice, string>): { value: Choice; label: string }[] {
  return (Object.keys(labels) as Choice[]).map((value) => ({ value, label: labels[value] }));
}

const KINDS = optionsOf({ bar: 'Bars', line: 'Line' });
const PERIODS = optionsOf({ day: 'Day', month: 'Month', year: 'Year' });
const TOTALS = optionsOf({ ...TOTAL_NAMES, count: 'Number of rows', each: 'Each row' });

export function ChartBar({ records, choices }: { records: RecordSet; choices: ChartChoices }): ReactNode {
  const { state } = records;
  const { kind, by, period = 'day', total, of = '', largestFirst = false } = choices;
  const columns = [...chartColumns(state)];
  const numbers = columns.filter(([, column]) => holdsNumbers(column, state) && !column.lookup);
  const [likeliest] =
    numbers.find(([name]) => name === of) ??
    numbers.findLast(([, column]) => totalOf(column, state) === 'sum') ??
    numbers[0] ??
    [];
  const isDate = columns.some(([name, column]) => name === by && holdsDates(column, state));
  const namesOf = (list: typeof columns): { value: string; label: string }[] =>
    list.map(([name]) => ({ value: name, label: name }));
  const change = (changed: Partial<ChartChoices>): void => records.changeChoices({ chart: { ...choices, ...changed } });
  return (
    <div className="bar chart-options" role="group" aria-label="Chart options">
      <DropDown label="Kind of chart" value={kind} options={KINDS} onChange={(value) => change({ kind: value })} />
      <Field label="Show">
        <DropDown
          value={total}
          options={TOTALS.filter(({ value }) => value === 'count' || numbers.length > 0)}
          onChange={(value) => change({ total: value, of: likeliest })}
        />
      </Field>
      {total !== 'count' && (
        <Field label="of">
          <DropDown
            label="Column of values"
            value={of}
            options={namesOf(numbers)}
            onChange={(name) => change({ of: name })}
          />
        </Field>
      )}
      <Field label="by">
        <DropDown
          label="Group by"
          value={by}
          options={namesOf(columns)}
          onChange={(name) => change(groupedBy(name, state))}
        />
      </Field>
      {total !== 'each' && isDate && (
        <DropDown label="Period" value={period} options={PERIODS} onChange={(value) => change({ period: value })} />
      )}
      {total !== 'each' && (
        <CheckBox
          label="Largest first"
          checked={largestFirst}
          onChange={(checked) => change({ largestFirst: checked })}
        />
      )}
    </div>
  );
}
