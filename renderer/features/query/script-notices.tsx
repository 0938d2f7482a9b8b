import closeIcon from '@fluentui/svg-icons/icons/dismiss_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { ScriptOrigin } from '../../../shared/ipc/query';
import { DropDown } from '../../base/controls/fields';
import { attempt } from '../../base/controls/message-box';
import { Notice } from '../../base/controls/notice';
import { ToolButton } from '../../base/controls/tool-button';
import { call } from '../../base/ipc/call';
import type { ScriptTab } from './tabs/script-tab';

const CODE_PAGES = [
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((number) => `windows-${number}`),
  ...['cp437', 'cp850', 'cp866', 'macintosh', 'shift_jis', 'gb18030', 'big5', 'euc-kr'],
];

const WARNINGS = {
  secrets: 'Passwords are never stored, so the strings of statements that mention one have come back as ********.',
  edits: 'The text was too long to be stored, so its unsaved changes have not come back.',
  transaction: 'A transaction was open here when the window closed. Whatever had not been committed was rolled back.',
  command: 'A command was running here when the window closed, and was stopped. Check what it had already changed.',
};

function CodePageChoice({ script, file: { path, encoding } }: { script: ScriptTab; file: ScriptOrigin }): ReactNode {
  const isModified = useStore(script.store, (state) => state.isModified);
  const readAs = async (name: string): Promise<void> =>
    script.loaded({ ...(await call('script.read', { path, encoding: name })), confidence: 'likely' });
  return (
    <DropDown
      label="Code page"
      value={encoding.name}
      options={[...new Set([encoding.name, ...CODE_PAGES])].sort().map((name) => ({ value: name, label: name }))}
      disabled={isModified}
      onChange={(name) => attempt(() => readAs(name))}
    />
  );
}

/** Says where the tab may differ from how its author left it. */
export function ScriptNotices({ script }: { script: ScriptTab }): ReactNode {
  const state = useStore(script.store);
  const { file, confidence = 'certain' } = state;
  const dismiss = (key: keyof typeof state): ReactNode => (
    <ToolButton label="Dismiss" icon={closeIcon} onClick={() => script.store.setState({ [key]: undefined })} />
  );
  return (
    <>
      {(['lost', 'unfinished'] as const).map(
        (key) =>
          state[key] && (
            <Notice key={key} kind="warning" remedy={dismiss(key)}>
              {WARNINGS[state[key]]}
            </Notice>
          ),
      )}
      {file && confidence !== 'certain' && (
        <Notice
          kind={confidence === 'doubtful' ? 'warning' : 'info'}
          remedy={
            <>
              <CodePageChoice script={script} file={file} />
              {dismiss('confidence')}
            </>
          }
        >
          This file is not Unicode, and was read as {file.encoding.name}. If its accented letters look wrong, choose
          another code page.
        </Notice>
      )}
    </>
  );
}
