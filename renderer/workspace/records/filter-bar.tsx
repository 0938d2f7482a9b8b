import removeIcon from '@fluentui/svg-icons/icons/dismiss_12_regular.svg?raw';
import filterIcon from '@fluentui/svg-icons/icons/filter_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { Icon } from '../../base/controls/icon';
import { filterText } from './cells/filter-text';
import type { RecordSet } from './model/record-set';
import { useRecords } from './model/use-records';

/** Shows the filters in force, so that no row is ever hidden without a sign. */
export function FilterBar({ records }: { records: RecordSet }): ReactNode {
  const filters = useRecords(records, (state) => state.filters);
  const columns = useRecords(records, (state) => state.columns);
  if (filters.length === 0) return null;
  return (
    <div className="bar filter-bar" role="group" aria-label="Filters">
      <Icon source={filterIcon} className="muted" />
      {filters.map((filter, index) => {
        const text = filterText(filter, columns, records.database);
        const remove = (): void => records.setCriteria({ filters: filters.filter((other) => other !== filter) });
        return (
          <button
            key={index}
            type="button"
            className="line"
            aria-label={`Remove the filter ${text}`}
            title="Remove this filter"
            onClick={remove}
          >
            <span className="clipped">{text}</span>
            <Icon source={removeIcon} />
          </button>
        );
      })}
    </div>
  );
}
