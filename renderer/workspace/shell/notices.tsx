import closeIcon from '@fluentui/svg-icons/icons/dismiss_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { Notice } from '../../base/controls/notice';
import { ToolButton } from '../../base/controls/tool-button';

const useNotices = create<{ shown: string[] }>(() => ({ shown: [] }));
const posted = new Set<string>();

/** Shows a warning across the window without interrupting the user, and only once. */
export function postNotice(message: string): void {
  if (!posted.has(message)) useNotices.setState(({ shown }) => ({ shown: [...shown, message].slice(-3) }));
  posted.add(message);
}

export function Notices(): ReactNode {
  const dismiss = (message: string): void =>
    useNotices.setState(({ shown }) => ({ shown: shown.filter((other) => other !== message) }));
  return useNotices((state) => state.shown).map((message) => (
    <Notice
      key={message}
      kind="warning"
      remedy={<ToolButton label="Dismiss" icon={closeIcon} onClick={() => dismiss(message)} />}
    >
      {message}
    </Notice>
  ));
}
