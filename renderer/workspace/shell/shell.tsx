import './shell.css';
import { type ReactNode, useEffect } from 'react';
import { OpenDialogs } from '../../base/controls/dialog';
import { ErrorBoundary } from '../../base/controls/error-boundary';
import { Splitter } from '../../base/controls/splitter';
import { isDesktop } from '../../base/ipc/transport';
import { ToolStrip } from './action-buttons';
import { ContextMenu } from './context-menu';
import { keepFocus } from './keep-focus';
import { NativeMenuBar, PageMenuBar } from './menu-bar';
import { Notices } from './notices';
import { handleShortcut } from './shortcuts';
import { StatusStrip } from './status-strip';
import { TabPages } from './tab-pages';
import { useWorkspace } from './workspace';

function WindowTitle(): ReactNode {
  const title = useWorkspace((state) => state.current.database?.info.title);
  useEffect(() => void (document.title = title ? `${title} – Rowglass` : 'Rowglass'), [title]);
  return null;
}

/** `empty` fills the room of the tabs while none is active. */
export function Shell({ side, empty }: { side: ReactNode; empty: ReactNode }): ReactNode {
  useEffect(() => {
    window.addEventListener('keydown', handleShortcut);
    return () => window.removeEventListener('keydown', handleShortcut);
  }, []);
  useEffect(keepFocus, []);
  return (
    <div className="shell stack">
      <WindowTitle />
      <header>
        {isDesktop ? <NativeMenuBar /> : <PageMenuBar />}
        <ToolStrip />
        {/* Takes the focus, so that the text of a notice can be selected. */}
        <div tabIndex={-1}>
          <Notices />
        </div>
      </header>
      <Splitter
        orientation="horizontal"
        label="Resize the tree"
        firstSize={250}
        first={side}
        second={<TabPages empty={empty} />}
      />
      <StatusStrip />
      <ContextMenu />
      <ErrorBoundary>
        <OpenDialogs />
      </ErrorBoundary>
    </div>
  );
}
