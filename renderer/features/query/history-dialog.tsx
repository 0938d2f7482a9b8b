import './query.css';
import { type ReactNode, useCallback, useState } from 'react';
import { currentRegion, regionalMoment } from '../../../shared/values/region';
import { Dialog, showDialog } from '../../base/controls/dialog';
import { ListBox } from '../../base/controls/list-box';
import { confirmLoss, attempt } from '../../base/controls/message-box';
import { Notice } from '../../base/controls/notice';
import { call } from '../../base/ipc/call';
import { useLoad } from '../../base/ipc/use-load';
import type { Database } from '../../workspace/shell/database';
import { openQuery } from './tabs/open-tabs';
import type { ScriptTab } from './tabs/script-tab';

type Choice = { text: string; inserts?: boolean };

const LISTED_LENGTH = 200;
/** To the minute, on this computer's clock. */
function timeText(time: Date): string {
  const local = new Date(time.getTime() - time.getTimezoneOffset() * 60_000);
  return regionalMoment(local.toISOString().slice(0, 16).replace('T', ' '), currentRegion());
}

interface HistoryDialogProps {
  database: Database;
  canInsert: boolean;
  close(choice?: Choice): void;
}

function HistoryDialog({ database: { handle: database, info }, canInsert, close }: HistoryDialogProps): ReactNode {
  const [asked, setAsked] = useState({ search: '' });
  const [current, setCurrent] = useState(0);
  const { value: entries, error } = useLoad(
    useCallback(() => call('history.search', { database, ...asked }), [database, asked]),
  );
  const chosen = entries?.[current];

  async function clear(): Promise<void> {
    if (!(await confirmLoss('Clear the history?', `All that was run on ${info.title} will be forgotten.`, 'Clear')))
      return;
    await call('history.clear', { database });
    setAsked({ search: '' });
  }

  return (
    <Dialog
      title={`History of ${info.title}`}
      width={760}
      okLabel="Open in a new tab"
      okDisabled={!chosen}
      onOk={() => close(chosen)}
      onCancel={() => close()}
      aside={
        <button type="button" disabled={!chosen} onClick={() => attempt(clear)}>
          Clear…
        </button>
      }
      buttons={
        canInsert && (
          <button type="button" disabled={!chosen} onClick={() => close(chosen && { ...chosen, inserts: true })}>
            Insert
          </button>
        )
      }
    >
      <input
        type="search"
        aria-label="Search the history"
        placeholder="Search"
        value={asked.search}
        onChange={(event) => {
          setAsked({ search: event.target.value });
          setCurrent(0);
        }}
        onKeyDown={({ key }) => {
          const next = current + ({ ArrowDown: 1, ArrowUp: -1 }[key] ?? 0);
          if (entries?.[next]) setCurrent(next);
        }}
      />
      {error && <Notice>{error}</Notice>}
      <ListBox
        label="Commands"
        className="history-list"
        count={entries?.length ?? 0}
        current={current}
        onSelect={setCurrent}
        onActivate={(index) => close(entries?.[index])}
        renderItem={(index) => {
          const entry = entries?.[index];
          return (
            entry && (
              <>
                <span className="clipped fill">{entry.text.slice(0, LISTED_LENGTH)}</span>
                {entry.failed && <span className="failed">failed</span>}
                <span className="muted">{timeText(new Date(entry.time))}</span>
              </>
            )
          );
        }}
      />
      <pre className="code history-text" tabIndex={0} role="region" aria-label="Text of the command">
        {chosen?.text ?? (entries && (asked.search ? 'Nothing matches.' : 'Nothing has been run yet.'))}
      </pre>
    </Dialog>
  );
}

/** `script` is the active query tab, into which an entry can be inserted. */
export async function showHistory(database: Database, script: ScriptTab | undefined): Promise<void> {
  const editor = script?.runner.database === database ? script.editor : undefined;
  const choice = await showDialog<Choice>((close) => (
    <HistoryDialog database={database} canInsert={editor !== undefined} close={close} />
  ));
  if (choice?.inserts) editor?.replace(choice.text);
  else if (choice) openQuery(database, { text: choice.text });
}
