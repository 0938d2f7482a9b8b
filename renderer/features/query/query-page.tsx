import './query.css';
import { type ReactNode, memo, useCallback } from 'react';
import { useStore } from 'zustand';
import { CheckBox } from '../../base/controls/fields';
import { Notice } from '../../base/controls/notice';
import { Splitter } from '../../base/controls/splitter';
import { call } from '../../base/ipc/call';
import { useLoad } from '../../base/ipc/use-load';
import { ActionButton } from '../../workspace/shell/action-buttons';
import type { Tab } from '../../workspace/shell/workspace';
import { SqlEditor } from './editor/sql-editor';
import { ParametersPanel } from './parameters-panel';
import { WithResults } from './results/with-results';
import { RunBar } from './run-bar';
import { ScriptNotices } from './script-notices';
import { scriptOf } from './tabs/open-tabs';
import type { ScriptTab } from './tabs/script-tab';

function ScriptBar({ script: { runner } }: { script: ScriptTab }): ReactNode {
  const isGuarded = useStore(runner.store, (state) => state.options.rollBackIfNoRow);
  const tools = ['query.plan', 'query.format', 'query.history', 'query.save'] as const;
  return (
    <RunBar
      runner={runner}
      running={<ActionButton id="query.runStatement" showsLabel={false} />}
      tools={
        <>
          <span className="divider" />
          {tools.map((id) => (
            <ActionButton key={id} id={id} showsLabel={false} />
          ))}
        </>
      }
      switches={
        <CheckBox
          label="Roll back if a statement changes no row"
          checked={isGuarded}
          onChange={(rollBackIfNoRow) => runner.changeOptions({ rollBackIfNoRow })}
        />
      }
    />
  );
}

/** A tab that had no unsaved changes comes back with whatever its file holds now. */
async function readFile(script: ScriptTab): Promise<void> {
  const { file, isUnread } = script.state;
  if (!file || !isUnread) return;
  script.loaded(await call('script.read', { path: file.path, fallback: file.encoding.name }));
}

// The tab itself changes with every key that is typed.
const ScriptPage = memo(function ScriptPage({ script }: { script: ScriptTab }): ReactNode {
  const { error } = useLoad(useCallback(() => readFile(script), [script]));
  const isUnread = useStore(script.store, (state) => state.isUnread);
  const hasParameters = useStore(script.store, (state) => state.parameters.length > 0);
  if (isUnread) return error && <Notice>The script could not be opened again. {error}</Notice>;
  return (
    <>
      <ScriptBar script={script} />
      <ScriptNotices script={script} />
      <WithResults runner={script.runner} onLine={(line) => script.editor?.showError(line, true)}>
        <Splitter
          orientation="horizontal"
          label="Resize the parameters"
          secondSize={430}
          first={<SqlEditor script={script} />}
          second={hasParameters && <ParametersPanel script={script} />}
        />
      </WithResults>
    </>
  );
});

export function QueryPage({ tab }: { tab: Tab }): ReactNode {
  const script = scriptOf(tab.id);
  return script && <ScriptPage script={script} />;
}
