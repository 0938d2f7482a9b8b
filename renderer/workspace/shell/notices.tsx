import closeIcon from '@fluentui/svg-icons/icons/dismiss_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { Notice } from '../../base/controls/notice';
import { ToolButton } from '../../base/controls/tool-button';

interface Posted {
  message: string;
  kind: 'warning' | 'info';
}

const useNotices = create<{ shown: Posted[] }>(() => ({ shown: [] }));
const posted = new Set<string>();

/** Shows a message across the window without interrupting the user, and only once. */
export function postNotice(message: string, kind: Posted['kind'] = 'warning'): void {
  if (!posted.has(message)) useNotices.setState(({ shown }) => ({ shown: [...shown, { message, kind }].slice(-3) }));
  posted.add(message);
}

export function dismissNotice(message: string): void {
  useNotices.setState(({ shown }) => ({ shown: shown.filter((other) => other.message !== message) }));
}

export function Notices(): ReactNode {
  return useNotices((state) => state.shown).map(({ message, kind }) => (
    <Notice
      key={message}
      kind={kind}
      remedy={<ToolButton label="Dismiss" icon={closeIcon} onClick={() => dismissNotice(message)} />}
    >
      {message}
    </Notice>
  ));
}
