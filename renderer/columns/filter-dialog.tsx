import { type ReactNode, useState } from 'react';
import type { Filter } from '../../shared/ipc/rows';
import { parseValue, tryParseValue } from '../../shared/values/parse';
import type { Value, ValueType } from '../../shared/values/value';
import { Dialog } from '../controls/dialog';
import { DropDown, Field } from '../controls/fields';
import { OPERATOR_TEXTS } from '../records/filter-text';
import type { RecordColumn } from '../records/layout';
import type { RecordSet } from '../records/record-set';

type Operator = Filter['operator'];

const TEXT_OPERATORS: Operator[] = ['contains', 'notContains', 'startsWith', 'endsWith'];
const NULL_OPERATORS: Operator[] = ['isNull', 'isNotNull'];
const ALL_OPERATORS = Object.keys(OPERATOR_TEXTS) as Operator[];

/** Where types are loose, a value is compared as it is stored: a date as its text, and a decimal as a number. */
function operand(text: string, column: RecordColumn, looseTypes: boolean): Value {
  const { valueType } = column;
  if (valueType === 'integer' && tryParseValue(text, 'integer') === undefined && looseTypes)
    return parseValue(text, { ...column, valueType: 'float' });
  if (!looseTypes || valueType === 'integer' || valueType === 'float' || valueType === 'boolean')
    return parseValue(text, column);
  if (valueType !== 'decimal')
    return tryParseValue(text, valueType === 'any' || valueType === 'binary' ? valueType : 'text') ?? text;
  const digits = String(parseValue(text, column));
  return tryParseValue(digits.replace(/\.0*$|(\.\d*?[1-9])0+$/, '$1'), 'any') ?? digits;
}

function firstOperator(valueType: ValueType): Operator {
  if (valueType === 'binary') return 'isNotNull';
  if (valueType === 'datetime' || valueType === 'datetimeoffset') return 'startsWith';
  return ['text', 'xml', 'json', 'any'].includes(valueType) ? 'contains' : 'equals';
}

export function FilterDialog({
  records,
  column,
  close,
}: {
  records: RecordSet;
  column: RecordColumn;
  close(): void;
}): ReactNode {
  const { ordinal, name, valueType, lookup } = column;
  const [label, setLabel] = useState(lookup?.isNamed ?? false);
  const [operator, setOperator] = useState(firstOperator(label ? 'text' : valueType));
  const [text, setText] = useState('');
  const operators = ALL_OPERATORS.filter((candidate) => valueType !== 'binary' || !TEXT_OPERATORS.includes(candidate));
  const needsValue = !NULL_OPERATORS.includes(operator);

  function apply(): void {
    const isText = label || TEXT_OPERATORS.includes(operator);
    const value = !needsValue
      ? null
      : isText
        ? text
        : operand(text, column, records.database.info.engine.capabilities.looseTypes);
    records.setCriteria({ filters: [...records.state.filters, { ordinal, label, operator, value }] });
    close();
  }

  return (
    <Dialog title={`Filter ${name}`} width={380} okLabel="Filter" onOk={apply} onCancel={close}>
      <div className="fields">
        {lookup?.isNamed && (
          <Field label="Compare">
            <DropDown
              value={label}
              options={[
                { value: true, label: 'the name' },
                { value: false, label: 'the key' },
              ]}
              onChange={(byLabel) => {
                setLabel(byLabel);
                setOperator(firstOperator(byLabel ? 'text' : valueType));
              }}
            />
          </Field>
        )}
        <Field label="Condition">
          <DropDown
            value={operator}
            options={operators.map((value) => ({ value, label: OPERATOR_TEXTS[value] }))}
            onChange={setOperator}
          />
        </Field>
        <Field label="Value">
          <input data-autofocus disabled={!needsValue} value={text} onChange={(event) => setText(event.target.value)} />
        </Field>
      </div>
    </Dialog>
  );
}
