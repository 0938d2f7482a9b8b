import { type ReactNode, useState } from 'react';
import { BARE_OPERATORS, COMPARISONS, type ValueTest } from '../../../shared/filters';
import { holdsDates } from '../../../shared/values/spelling';
import { Dialog } from '../../base/controls/dialog';
import { DropDown, Field } from '../../base/controls/fields';
import { NULL_OPERATORS, OPERATOR_TEXTS, TEXT_OPERATORS, typedFilter } from '../../workspace/records/cells/filter-text';
import type { RecordColumn } from '../../workspace/records/model/layout';
import type { RecordSet } from '../../workspace/records/model/record-set';

type Operator = ValueTest['operator'];

const ALL_OPERATORS = [...TEXT_OPERATORS, ...COMPARISONS, ...BARE_OPERATORS] as Operator[];

function firstOperator(column: RecordColumn, byLabel: boolean): Operator {
  if (byLabel) return 'contains';
  if (holdsDates(column) || column.spelling?.kind === 'number') return 'equals';
  if (column.valueType === 'binary' && !column.spelling) return 'isNotNull';
  return column.spelling?.kind === 'text' || ['text', 'xml', 'json', 'any'].includes(column.valueType)
    ? 'contains'
    : 'equals';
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
  const { name, valueType, spelling, lookup } = column;
  const [label, setLabel] = useState(lookup?.isNamed ?? false);
  const [operator, setOperator] = useState(firstOperator(column, label));
  const [text, setText] = useState('');
  const hasText = label || valueType !== 'binary' || spelling?.kind === 'text';
  const operators = ALL_OPERATORS.filter((candidate) => hasText || !TEXT_OPERATORS.includes(candidate));
  const needsValue = !NULL_OPERATORS.includes(operator);
  const isDate = needsValue && !label && holdsDates(column);

  function apply(): void {
    records.setCriteria({ filters: [...records.state.filters, typedFilter(column, operator, text, label)] });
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
                setOperator(firstOperator(column, byLabel));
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
          <input
            data-autofocus
            placeholder={isDate ? '2025-01-31, 2025-01 or 2025' : undefined}
            disabled={!needsValue}
            value={text}
            onChange={(event) => setText(event.target.value)}
          />
        </Field>
      </div>
    </Dialog>
  );
}
