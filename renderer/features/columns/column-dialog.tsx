import { type ReactNode, useCallback, useState } from 'react';
import type { Total } from '../../../shared/ipc/browsing';
import type { Format } from '../../../shared/ipc/settings';
import { MONEY_PLACES, MOST_PLACES, withChosenSpelling } from '../../../shared/values/format';
import { formatCount } from '../../../shared/values/text';
import { isDated } from '../../../shared/values/value';
import type { RecordColumn } from '../../../shared/views/layout';
import { Dialog } from '../../base/controls/dialog';
import { DropDown, Field } from '../../base/controls/fields';
import { useLoad } from '../../base/ipc/use-load';
import { TOTAL_NAMES, holdsNumbers, totalOf } from '../../workspace/records/cells/totals';
import type { RecordSet } from '../../workspace/records/model/record-set';
import type { RecordState } from '../../workspace/records/model/record-state';

const FORMAT_NAMES: Record<Format, string> = {
  plain: 'As stored',
  number: 'Number',
  currency: 'Currency',
  percent: 'Percent',
  date: 'Date',
  dateTime: 'Date and time',
  unixSeconds: 'Unix time in seconds',
  unixMilliseconds: 'Unix time in milliseconds',
  ticks: '.NET ticks',
  guid: 'GUID, bytes in order',
  guidReversed: 'GUID, bytes as .NET writes them',
  decimalText: 'Decimal stored as text',
};
const WITH_PLACES: Format[] = ['number', 'currency', 'percent', 'decimalText'];

function formatName(format: Format): string {
  return format === 'number' ? `Number (${formatCount('1234.5')})` : FORMAT_NAMES[format];
}

/** Those that suit what the column stores, whichever it has now. */
function formatsFor(column: RecordColumn, state: RecordState): Format[] {
  const { valueType, ordinal } = column;
  const cells = state.sample.map((row) => row.cells[ordinal]);
  const isNumber = holdsNumbers({ ...column, format: 'plain' }, state);
  const mayCount = isNumber || (isDated(valueType) && cells.some((cell) => ['bigint', 'number'].includes(typeof cell)));
  const hasBytes = valueType === 'binary' || cells.some((cell) => cell instanceof Uint8Array);
  const hasText = valueType === 'text' || (valueType === 'any' && cells.some((cell) => typeof cell === 'string'));
  const formats: Format[] = isNumber ? ['plain', 'number', 'currency', 'percent'] : ['plain', 'date', 'dateTime'];
  if (mayCount) formats.push('unixSeconds', 'unixMilliseconds', 'ticks');
  if (hasBytes) formats.push('guid', 'guidReversed');
  if (hasText) formats.push('decimalText');
  return formats.includes(column.format) ? formats : [...formats, column.format];
}

const PLACES = Array.from({ length: MOST_PLACES + 1 }, (_, value) => ({ value, label: String(value) }));

function LabelFields({
  names,
  labels,
  onChange,
}: {
  names: string[];
  labels: string[];
  onChange(labels: string[]): void;
}): ReactNode {
  const options = [
    { value: undefined, label: '(nothing)' },
    ...names.map((name) => ({ value: name as string | undefined, label: name })),
  ];
  const change = (index: number, name: string | undefined): void =>
    onChange([0, 1].flatMap((place) => (place === index ? name : labels[place]) ?? []));
  return ['Show the name from', 'Followed by'].map((label, index) => (
    <Field key={label} label={label}>
      <DropDown
        value={labels[index]}
        options={options}
        disabled={index > labels.length}
        onChange={(name) => change(index, name)}
      />
    </Field>
  ));
}

export function ColumnDialog({
  records,
  column,
  close,
}: {
  records: RecordSet;
  column: RecordColumn;
  close(): void;
}): ReactNode {
  const { database, state } = records;
  const { name, lookup } = column;
  const [format, setFormat] = useState(column.format);
  const [places, setPlaces] = useState(column.places);
  const [currency, setCurrency] = useState(column.currency ?? '');
  const [wanted, setTotal] = useState(totalOf(column, state));
  const [labels, setLabels] = useState((lookup?.isNamed && records.query?.lookups?.[lookup.index]?.labelColumns) || []);
  const parent = useLoad(
    useCallback(async () => lookup && database.table(lookup.relation.parent), [database, lookup]),
  ).value;
  const chosen = withChosenSpelling({ ...column, format }, format);
  const isNumber = holdsNumbers(chosen, state);
  const totals = (Object.keys(TOTAL_NAMES) as Total[]).filter(
    (kind) => isNumber || (kind !== 'sum' && kind !== 'average'),
  );
  const usual = totalOf({ ...chosen, total: undefined }, state);
  // A column that turns out to hold dates has no sum.
  const total = wanted && totals.includes(wanted) ? wanted : usual;

  function apply(): void {
    const others = state.choices.columns.filter((choices) => choices.name !== name);
    const showsTotals = state.choices.showsTotals || wanted !== totalOf(column, state);
    if (currency !== (column.currency ?? '')) database.changeChoices({ currency });
    records.changeChoices({
      showsTotals,
      columns: [...others, { name, format, places, total, labelColumns: lookup && labels }],
    });
    close();
  }

  return (
    <Dialog title={`Column ${name}`} width={400} onOk={apply} onCancel={close}>
      <div className="fields">
        {parent && (
          <LabelFields
            names={parent.columns.filter(({ valueType }) => valueType !== 'binary').map((candidate) => candidate.name)}
            labels={labels}
            onChange={setLabels}
          />
        )}
        <Field label="Format">
          <DropDown
            value={format}
            options={formatsFor(column, state).map((value) => ({ value, label: formatName(value) }))}
            onChange={setFormat}
          />
        </Field>
        {WITH_PLACES.includes(format) && (
          <Field label="Decimal places">
            <DropDown<number | undefined>
              value={format === 'currency' ? (places ?? MONEY_PLACES) : places}
              options={format === 'currency' ? PLACES : [{ value: undefined, label: 'All' }, ...PLACES]}
              onChange={setPlaces}
            />
          </Field>
        )}
        {format === 'currency' && (
          <Field label="Currency symbol">
            <input
              placeholder="none; applies to the whole database"
              maxLength={5}
              value={currency}
              onChange={(event) => setCurrency(event.target.value)}
            />
          </Field>
        )}
        <Field label="Total">
          <DropDown<Total | undefined>
            value={total}
            options={[
              ...(usual ? [] : [{ value: undefined, label: '(none)' }]),
              ...totals.map((value) => ({ value, label: TOTAL_NAMES[value] })),
            ]}
            onChange={setTotal}
          />
        </Field>
      </div>
    </Dialog>
  );
}
