import './column-chooser.css';
import checkedIcon from '@fluentui/svg-icons/icons/checkbox_checked_16_filled.svg?raw';
import uncheckedIcon from '@fluentui/svg-icons/icons/checkbox_unchecked_16_regular.svg?raw';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { ArrangedColumn } from '../../../shared/views/looks';
import { Dialog } from '../../base/controls/dialog';
import { CheckBox } from '../../base/controls/fields';
import { Icon } from '../../base/controls/icon';
import { ListBox } from '../../base/controls/list-box';
import { shownColumns } from '../../workspace/records/model/selection';
import { type ColumnChange, arranged, changeColumns } from './column-layout';
import type { LayoutDialogProps } from './layout-dialogs';

const frozenFirst = (left: ArrangedColumn, right: ArrangedColumn): number =>
  Number(right.frozen ?? false) - Number(left.frozen ?? false);

/** Ticks, orders and freezes columns. A detail's link to its master is never shown, and so is not listed. */
export function ColumnChooser({ records, close }: LayoutDialogProps): ReactNode {
  const [columns, setColumns] = useState(() => {
    const { state } = records;
    const offered = shownColumns({
      ...state,
      columns: state.columns.map((column) => ({ ...column, isHidden: false })),
    });
    return arranged(state).filter(({ ordinal }) => offered.some((column) => column.ordinal === ordinal));
  });
  const [find, setFind] = useState('');
  const [chosen, setChosen] = useState(records.state.ordinal);
  const wanted = find.trim().toLowerCase();
  const found = columns.filter(({ name, title = '' }) => `${name}\n${title}`.toLowerCase().includes(wanted));
  const place = Math.max(
    found.findIndex(({ ordinal }) => ordinal === chosen),
    0,
  );
  const current = found[place];
  const shownCount = columns.filter(({ hidden }) => !hidden).length;

  function change(some: ArrangedColumn[], looks: ColumnChange): void {
    setColumns(columns.map((column) => (some.includes(column) ? { ...column, ...looks } : column)).sort(frozenFirst));
  }

  function neighbour(step: number): ArrangedColumn | undefined {
    const other = found[place + step];
    return current && other && frozenFirst(current, other) === 0 ? other : undefined;
  }

  function move(step: number): void {
    const other = neighbour(step);
    if (!current || !other) return;
    setChosen(current.ordinal);
    setColumns(columns.filter((column) => column !== current).toSpliced(columns.indexOf(other), 0, current));
  }

  function apply(): void {
    if (shownCount === 0) throw new Error('Tick at least one column.');
    const changes = new Map(columns.map(({ ordinal, hidden, frozen }) => [ordinal, { hidden, frozen }]));
    changeColumns(records, changes, [...changes.keys()]);
    if (wanted && current && !current.hidden) records.moveTo({ ordinal: current.ordinal });
    close();
  }

  function onListKey(event: KeyboardEvent<HTMLElement>): void {
    if (event.key === ' ' && current) change([current], { hidden: !current.hidden });
    else if (event.altKey && event.key === 'ArrowUp') move(-1);
    else if (event.altKey && event.key === 'ArrowDown') move(1);
    else if (event.key === 'Enter') event.currentTarget.closest('form')?.requestSubmit();
    else return;
    event.preventDefault();
  }

  function renderItem(index: number): ReactNode {
    const column = found[index];
    if (!column) return null;
    const { name, title, hidden, frozen } = column;
    return (
      <span className="line fill">
        <span className={`tick${hidden ? '' : ' ticked'}`} onClick={() => change([column], { hidden: !hidden })}>
          <Icon source={hidden ? uncheckedIcon : checkedIcon} />
        </span>
        <span className="clipped fill">{title === undefined ? name : `${title} (${name})`}</span>
        {(hidden || frozen) && <span className="muted"> {hidden ? 'hidden' : 'frozen'}</span>}
      </span>
    );
  }

  const button = (label: string, isEnabled: boolean, onClick: () => void): ReactNode => (
    <button type="button" disabled={!isEnabled} onClick={onClick}>
      {label}
    </button>
  );
  return (
    <Dialog
      title={`Columns of ${records.title}`}
      width={460}
      aside={<span className="muted" role="status">{`${shownCount} of ${columns.length} shown`}</span>}
      onOk={apply}
      onCancel={close}
    >
      <input
        type="search"
        aria-label="Find a column"
        placeholder="Find a column"
        value={find}
        onChange={(event) => setFind(event.target.value)}
      />
      <div className="column-chooser line">
        <div className="stack fill" onKeyDown={onListKey}>
          <ListBox
            label="Columns. Space shows or hides one"
            count={found.length}
            current={current ? place : -1}
            renderItem={renderItem}
            onSelect={(index) => setChosen(found[index]?.ordinal ?? chosen)}
          />
        </div>
        <div className="column-chooser-buttons stack">
          {button(wanted ? 'Show these' : 'Show all', found.length > 0, () => change(found, { hidden: false }))}
          {button(wanted ? 'Hide these' : 'Hide all', found.length > 0, () => change(found, { hidden: true }))}
          {button('Move up', neighbour(-1) !== undefined, () => move(-1))}
          {button('Move down', neighbour(1) !== undefined, () => move(1))}
          <CheckBox
            label="Frozen"
            checked={current?.frozen ?? false}
            disabled={!current}
            onChange={(frozen) => {
              setChosen(current?.ordinal ?? chosen);
              change(current ? [current] : [], { frozen });
            }}
          />
        </div>
      </div>
    </Dialog>
  );
}
