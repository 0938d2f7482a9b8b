import { type ReactNode, useCallback, useState } from 'react';
import type { Total } from '../../../shared/ipc/browsing';
import type { Format } from '../../../shared/ipc/settings';
import { MONEY_PLACES, MOST_PLACES } from '../../../shared/values/format';
import { Dialog } from '../../base/controls/dialog';
import { DropDown, Field } from '../../base/controls/fields';
import { useLoad } from '../../base/ipc/use-load';
import { TOTAL_NAMES, holdsNumbers, totalOf } from '../../workspace/records/cells/totals';
import type { RecordColumn } from '../../workspace/records/model/layout';
import type { RecordSet } from '../../workspace/records/model/record-set';

const NUMBER_FORMATS: [Format, string][] = [
  ['plain', 'As stored'],
  ['number', 'Number (1,234.5)'],
  ['currency', 'Currency'],
  ['percent', 'Percent'],
];
const OTHER_FORMATS: [Format, string][] = [
  ['plain', 'As stored'],
  ['date', 'Date'],
  ['dateTime', 'Date and time'],
];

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
  const isNumber = holdsNumbers(column, state);
  const [format, setFormat] = useState(column.format);
  const [places, setPlaces] = useState(column.places);
  const [currency, setCurrency] = useState(column.currency ?? '');
  const [total, setTotal] = useState(totalOf(column, state));
  const [labels, setLabels] = useState((lookup?.isNamed && records.query?.lookups?.[lookup.index]?.labelColumns) || []);
  const parent = useLoad(
    useCallback(async () => lookup && database.table(lookup.relation.parent), [database, lookup]),
  ).value;
  const totals = (Object.keys(TOTAL_NAMES) as Total[]).filter(
    (kind) => isNumber || (kind !== 'sum' && kind !== 'average'),
  );
  const usual = totalOf({ ...column, total: undefined }, state);

  function apply(): void {
    const others = state.choices.columns.filter((choices) => choices.name !== name);
    const showsTotals = state.choices.showsTotals || total !== totalOf(column, state);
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
            options={(isNumber ? NUMBER_FORMATS : OTHER_FORMATS).map(([value, label]) => ({ value, label }))}
            onChange={setFormat}
          />
        </Field>
        {isNumber && format !== 'plain' && (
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
