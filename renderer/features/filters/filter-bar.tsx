import removeIcon from '@fluentui/svg-icons/icons/dismiss_12_regular.svg?raw';
import filterIcon from '@fluentui/svg-icons/icons/filter_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { Icon } from '../../base/controls/icon';
import { attempt } from '../../base/controls/message-box';
import { filterText } from '../../workspace/records/cells/filter-text';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords } from '../../workspace/records/model/use-records';
import { showBuilder } from './builder';
import { replaceFilters } from './column-filters';
import { showFunnel } from './funnel';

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
        const column = columns[filter.ordinal ?? -1];
        return (
          <span key={index} className="chip line">
            <button
              type="button"
              className="clipped"
              aria-label={`Edit the filter ${text}`}
              title={text}
              disabled={columns.length === 0}
              onClick={({ currentTarget }) =>
                attempt(() => (column ? showFunnel(records, column, currentTarget) : showBuilder(records, index)))
              }
            >
              {text}
            </button>
            <button
              type="button"
              className="line"
              aria-label={`Remove the filter ${text}`}
              title="Remove this filter"
              onClick={() => replaceFilters(records, (other) => other === filter, [])}
            >
              <Icon source={removeIcon} />
            </button>
          </span>
        );
      })}
      <button
        type="button"
        className="link"
        disabled={columns.length === 0}
        onClick={() => attempt(() => showBuilder(records))}
      >
        Advanced…
      </button>
    </div>
  );
}
