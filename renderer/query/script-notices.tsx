import closeIcon from '@fluentui/svg-icons/icons/dismiss_16_regular.svg';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { DropDown } from '../controls/fields';
import { attempt } from '../controls/message-box';
import { Notice } from '../controls/notice';
import { ToolButton } from '../controls/tool-button';
import { call } from '../ipc/call';
import type { ScriptTab } from './script-tab';

const CODE_PAGES = [
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((number) => `windows-${number}`),
  ...['cp437', 'cp850', 'cp866', 'macintosh', 'shift_jis', 'gb18030', 'big5', 'euc-kr'],
];

const LOSSES = {
  secrets: 'Passwords are never stored, so the strings of statements that mention one have come back as ********.',
  edits: 'The text was too long to be stored, so its unsaved changes have not come back.',
};

/** Says where the text on screen may differ from what its author wrote. */
export function ScriptNotices({ script }: { script: ScriptTab }): ReactNode {
  const { file, lost, confidence = 'certain', isModified } = useStore(script.store);
  const dismiss = (
    <ToolButton
      label="Dismiss"
      icon={closeIcon}
      onClick={() => script.store.setState({ lost: undefined, confidence: undefined })}
    />
  );
  if (lost)
    return (
      <Notice kind="warning" remedy={dismiss}>
        {LOSSES[lost]}
      </Notice>
    );
  if (!file || confidence === 'certain') return null;
  const { path, encoding } = file;
  const readAs = async (name: string): Promise<void> =>
    script.loaded({ ...(await call('script.read', { path, encoding: name })), confidence: 'likely' });
  const choice = (
    <DropDown
      label="Code page"
      value={encoding.name}
      options={[...new Set([encoding.name, ...CODE_PAGES])].sort().map((name) => ({ value: name, label: name }))}
      disabled={isModified}
      onChange={(name) => attempt(() => readAs(name))}
    />
  );
  return (
    <Notice
      kind={confidence === 'doubtful' ? 'warning' : 'info'}
      remedy={
        <>
          {choice}
          {dismiss}
        </>
      }
    >
      This file is not Unicode, and was read as {encoding.name}. If its accented letters look wrong, choose another code
      page.
    </Notice>
  );
}
