import './filters.css';
import { type KeyboardEvent, type ReactNode, useId, useState } from 'react';
import { createPortal } from 'react-dom';
import { messageOf } from '../../../shared/errors';
import { holdsDates } from '../../../shared/values/spelling';
import { isNumeric } from '../../../shared/values/value';
import { type RecordColumn, titleOf } from '../../../shared/views/layout';
import { filterText } from '../../workspace/records/cells/filter-text';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { useRecords } from '../../workspace/records/model/use-records';
import { elementIn, isAbout, replaceFilters } from './column-filters';
import { readShorthand, writeShorthand } from './shorthand';

const PROBLEM_WIDTH = 320;

function examplesFor(column: RecordColumn): string {
  if (holdsDates(column)) return '1997   1997-03..1997-06   >=1998-01-15   last month';
  if (isNumeric(column.valueType) && !column.lookup?.isNamed) return '100   >100   10..20   1, 2, 3   <>0';
  return 'part   =whole   start*   one, another   <>this';
}

/** One column's box in the filter row. What is typed takes effect at Enter, or on leaving the box. */
export function FilterBox({ records, column }: { records: RecordSet; column: RecordColumn }): ReactNode {
  const { ordinal } = column;
  const filters = useRecords(records, (state) => state.filters);
  const [typed, setTyped] = useState<{ text: string; problem?: string }>();
  const [place, setPlace] = useState<DOMRect>();
  const problemId = useId();
  const own = filters.filter((filter) => isAbout(filter, ordinal));
  const written = own[0] && own.length === 1 ? writeShorthand(own[0], column) : undefined;
  const inWords = own.map((filter) => filterText(filter, records.state.columns, records.database)).join(' and ');

  function apply(box: HTMLElement): boolean {
    if (!typed) return true;
    try {
      const filter = readShorthand(typed.text, column);
      replaceFilters(records, (old) => isAbout(old, ordinal), filter ? [filter] : []);
      setTyped(undefined);
      return true;
    } catch (error) {
      setTyped({ ...typed, problem: messageOf(error) });
      setPlace(box.getBoundingClientRect());
      return false;
    }
  }

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    const { key, currentTarget } = event;
    if (key === 'Enter') apply(currentTarget);
    else if (key === 'Escape' && typed) setTyped(undefined);
    else if (key !== 'Escape' && key !== 'ArrowDown') return;
    else if (apply(currentTarget)) elementIn(records, '[data-pane]')?.focus();
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <>
      <input
        className={`filter-box${own.length > 0 ? ' active' : ''}`}
        data-filter-box={ordinal}
        aria-label={`Filter ${titleOf(column)}`}
        aria-invalid={typed?.problem !== undefined}
        aria-describedby={typed?.problem && place ? problemId : undefined}
        title={typed?.problem ?? (inWords || `For example:   ${examplesFor(column)}`)}
        placeholder={written === undefined ? inWords : undefined}
        spellCheck={false}
        value={typed?.text ?? written ?? ''}
        onChange={({ target }) => setTyped({ text: target.value })}
        onFocus={({ target }) => setPlace(target.getBoundingClientRect())}
        onBlur={({ target }) => {
          apply(target);
          setPlace(undefined);
        }}
        onKeyDown={onKeyDown}
      />
      {typed?.problem &&
        place &&
        // Outside the grid, whose headers would cut it off.
        createPortal(
          <div
            id={problemId}
            className="filter-problem"
            role="alert"
            style={{
              top: place.bottom + 2,
              left: Math.min(place.left, innerWidth - PROBLEM_WIDTH),
              maxWidth: PROBLEM_WIDTH,
            }}
          >
            {typed.problem}
          </div>,
          document.body,
        )}
    </>
  );
}
