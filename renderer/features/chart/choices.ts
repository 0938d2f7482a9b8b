import type { ChartChoices } from '../../../shared/ipc/settings';
import { chosenUnitOf } from '../../../shared/values/spelling';
import { uniqueNames } from '../../../shared/values/unique-names';
import { isDated } from '../../../shared/values/value';
import type { RecordColumn } from '../../../shared/views/layout';
import { holdsNumbers, totalOf } from '../../workspace/records/cells/totals';
import type { RecordState } from '../../workspace/records/model/record-state';
import { shownColumns } from '../../workspace/records/model/selection';

const FEW_GROUPS = 20;

/** The columns that can be charted, by names that tell a result's repeated ones apart. */
export function chartColumns(state: RecordState): Map<string, RecordColumn> {
  const names = uniqueNames(state.columns.map(({ name }) => name));
  const columns = shownColumns(state).filter(({ valueType }) => valueType !== 'binary');
  return new Map(columns.map((column) => [names[column.ordinal] ?? '', column]));
}

export function holdsDates(column: RecordColumn, { sample }: RecordState): boolean {
  const { valueType, ordinal } = column;
  if (chosenUnitOf(column)) return true;
  const values = sample.map(({ cells }) => cells[ordinal]).filter((cell) => cell !== null);
  // A loosely typed date column may hold numbers, which have no month to read off.
  return values.length > 0 ? values.every((cell) => /^\d{4}-\d\d-\d\d/.test(String(cell))) : isDated(valueType);
}

/** A line through time for dates, and else bars with the largest first. */
export function groupedBy(
  by: string,
  state: RecordState,
): Pick<ChartChoices, 'kind' | 'by' | 'period' | 'largestFirst'> {
  const column = chartColumns(state).get(by);
  if (column && holdsDates(column, state)) return { kind: 'line', by, period: 'month', largestFirst: false };
  return {
    kind: 'bar',
    by,
    period: undefined,
    largestFirst: !column || !holdsNumbers(column, state) || !!column.lookup,
  };
}

function firstChoices(state: RecordState): ChartChoices {
  const columns = [...chartColumns(state)];
  const distinct = ({ ordinal }: RecordColumn): number => new Set(state.sample.map(({ cells }) => cells[ordinal])).size;
  const labels = columns.filter(([, column]) => !holdsNumbers(column, state) || column.lookup?.isNamed);
  const [label = '', labelColumn] = labels[0] ?? columns[0] ?? [];
  const numbers = columns.filter(([name, column]) => name !== label && holdsNumbers(column, state));
  const [of] = numbers.findLast(([, column]) => totalOf(column, state) === 'sum') ?? numbers.at(-1) ?? [];
  // A query that has grouped its rows itself is drawn as it is.
  if (!state.table && labelColumn && of !== undefined && distinct(labelColumn) === state.sample.length) {
    return { kind: groupedBy(label, state).kind, by: label, total: 'each', of };
  }
  const repeated = labels.filter(([, column]) => distinct(column) > 1 && distinct(column) <= state.sample.length / 2);
  const [by = label] = repeated.find(([, column]) => distinct(column) <= FEW_GROUPS) ?? repeated[0] ?? [];
  return { ...groupedBy(by, state), total: 'count' };
}

/** What the user chose, while its columns exist, or else a first guess. */
export function chartChoices(state: RecordState): ChartChoices {
  const { chart } = state.choices;
  const columns = chartColumns(state);
  const isWhole = chart && columns.has(chart.by) && (chart.total === 'count' || columns.has(chart.of ?? ''));
  return isWhole ? chart : firstChoices(state);
}
