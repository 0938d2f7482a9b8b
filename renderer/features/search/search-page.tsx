import './search.css';
import { type FormEvent, type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { TableMatches } from '../../../shared/ipc/search';
import { LONGEST_SEARCH, excerpt } from '../../../shared/search';
import { counted, formatCount } from '../../../shared/values/text';
import { CheckBox } from '../../base/controls/fields';
import { ListBox } from '../../base/controls/list-box';
import { Notice } from '../../base/controls/notice';
import { type Tab, updateTab } from '../../workspace/shell/workspace';
import { leaveHere } from '../browsing/history';
import { showRows } from '../browsing/table-records';
import { type Search, useSearch } from './use-search';

const boxId = (tabId: string): string => `search-${tabId}`;

export function focusSearchBox(tabId: string): void {
  // Draws the tab at once, so that no key is lost.
  flushSync(() => updateTab(tabId, {}));
  const box = document.getElementById(boxId(tabId));
  box?.focus();
  if (box instanceof HTMLInputElement) box.select();
}

function summaryOf({ text, phase, found, done, total = 0, current }: Search): string {
  if (phase === 'running')
    return current ? `Searching ${current} (${formatCount(done + 1)} of ${formatCount(total)})…` : 'Searching…';
  const matched = found.filter(({ rows }) => rows > 0);
  const rows = matched.reduce((sum, table) => sum + table.rows, 0);
  const stopped = phase === 'stopped' ? `Stopped after ${formatCount(done)} of ${counted(total, 'table')}. ` : '';
  const searched = done - found.filter((table) => table.isSkipped).length;
  return rows === 0
    ? `${stopped}“${text}” was not found in the ${counted(searched, 'table')} searched.`
    : `${stopped}“${text}” is in ${counted(rows, 'row')} of ${counted(matched.length, 'table')}.`;
}

function MatchLine({ name, matches, text }: { name: string; matches: TableMatches; text: string }): ReactNode {
  const { rows, columns, example = '' } = matches;
  const names = columns
    .map((column) => (columns.length > 1 ? `${column.name} (${formatCount(column.rows)})` : column.name))
    .join(', ');
  const [before, match, after] = excerpt(example, text);
  return (
    <>
      <span className="clipped search-table" title={name}>
        {name}
      </span>{' '}
      <span className="search-count">{counted(rows, 'row')}</span>{' '}
      <span className="clipped" title={names}>
        {names}
      </span>{' '}
      <span className="clipped muted">
        {before}
        {match && <mark>{match}</mark>}
        {after}
      </span>
    </>
  );
}

export function SearchPage({ tab }: { tab: Tab }): ReactNode {
  const { database } = tab;
  const stored = tab.state as { text?: string; includesViews?: boolean };
  const { includesViews = false } = stored;
  const [typed, setTyped] = useState(stored.text ?? '');
  const [current, setCurrent] = useState(0);
  const page = useRef<HTMLDivElement>(null);
  const { search, start, stop } = useSearch(database);
  const isRunning = search?.phase === 'running';
  const matched = search?.found.filter(({ rows }) => rows > 0) ?? [];
  const problems = search?.found.filter(({ problem }) => problem) ?? [];
  const text = typed.trim();
  const isTooLong = text.length > LONGEST_SEARCH;

  function submit(event: FormEvent): void {
    event.preventDefault();
    updateTab(tab.id, { state: { text, includesViews } });
    setCurrent(0);
    start(text, includesViews);
  }

  function open(index: number): void {
    const matches = matched[index];
    if (!matches || !search) return;
    leaveHere();
    showRows(database, matches.object, [], search.text).moveTo({ ordinal: matches.columns[0]?.ordinal });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape' && isRunning) stop();
    else if (event.key === 'ArrowDown' && event.target instanceof HTMLInputElement)
      page.current?.querySelector<HTMLElement>('[role="listbox"]')?.focus();
    else return;
    event.preventDefault();
  }

  return (
    <div ref={page} className="search-page stack fill" onKeyDown={onKeyDown}>
      <form className="bar" role="search" onSubmit={submit}>
        <input
          id={boxId(tab.id)}
          type="search"
          data-pane
          placeholder="Text or number"
          aria-label={`Search ${database.info.title} for`}
          autoComplete="off"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <button type="submit" className="primary" disabled={text === '' || isTooLong}>
          Search
        </button>
        <button type="button" disabled={!isRunning} onClick={stop}>
          Stop
        </button>
        <CheckBox
          label="Include views"
          checked={includesViews}
          onChange={(checked) => updateTab(tab.id, { state: { ...stored, includesViews: checked } })}
        />
      </form>
      {isTooLong && <Notice>Search for a part of that, of {formatCount(LONGEST_SEARCH)} characters at most.</Notice>}
      {search?.error && <Notice>{search.error}</Notice>}
      <div className="line search-summary">
        {isRunning && <progress aria-label="Tables searched" value={search.done} max={search.total} />}
        <span className="clipped" role="status">
          {search ? summaryOf(search) : `Finds the rows that show a text, in every table of ${database.info.title}.`}
        </span>
      </div>
      {search && matched.length > 0 ? (
        <ListBox
          label="Tables with matches"
          className="fill"
          count={matched.length}
          current={current}
          onSelect={setCurrent}
          onActivate={open}
          renderItem={(index) =>
            matched[index] && (
              <div className="search-match fill" onClick={() => open(index)}>
                <MatchLine name={database.nameOf(matched[index].object)} matches={matched[index]} text={search.text} />
              </div>
            )
          }
        />
      ) : (
        <div className="fill" />
      )}
      {problems.length > 0 && (
        <div className="search-problems" role="region" aria-label="Not searched" tabIndex={0}>
          <Notice kind="warning">
            {problems.map(({ object, problem }) => `${database.nameOf(object)} ${problem}`).join('\n')}
          </Notice>
        </div>
      )}
    </div>
  );
}
