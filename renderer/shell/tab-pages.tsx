import { type ReactNode, memo, useState } from 'react';
import { ErrorBoundary } from '../controls/error-boundary';
import { attempt } from '../controls/message-box';
import { Notice } from '../controls/notice';
import { TabStrip } from '../controls/tab-strip';
import { closeTabs } from './closing';
import { tabKind } from './features';
import { type Tab, TabContext, activateTab, useWorkspace } from './workspace';

const TabPage = memo(function TabPage({ tab, isActive }: { tab: Tab; isActive: boolean }): ReactNode {
  // Tabs that come back at a restart cost nothing until they are looked at.
  const [wasShown, setWasShown] = useState(false);
  if (isActive && !wasShown) setWasShown(true);
  const Page = tabKind(tab.kind)?.Page;
  if (!wasShown) return null;
  return (
    <div
      className="tab-page stack"
      role="tabpanel"
      aria-label={tab.title}
      inert={!isActive}
      onFocus={() => activateTab(tab.id)}
    >
      <TabContext value={tab.id}>
        <ErrorBoundary>{Page ? <Page tab={tab} /> : <Notice>This tab needs a newer Rowglass.</Notice>}</ErrorBoundary>
      </TabContext>
    </div>
  );
});

export function TabPages({ empty }: { empty: ReactNode }): ReactNode {
  const tabs = useWorkspace((state) => state.tabs);
  const activeTabId = useWorkspace((state) => state.activeTabId);
  if (tabs.length === 0) return <main className="tab-pages stack fill">{empty}</main>;
  return (
    <main className="stack fill">
      <TabStrip
        label="Open tabs"
        look="documents"
        tabs={tabs.map(({ id, title, kind, unsaved, database }) => ({
          id,
          title: unsaved ? `${title} •` : title,
          icon: tabKind(kind)?.icon,
          tooltip: `${title} in ${database.info.title}`,
          colour: database.info.colour,
        }))}
        active={activeTabId}
        onSelect={activateTab}
        onClose={(id) => attempt(() => closeTabs([id]))}
      />
      <div className="tab-pages fill">
        {tabs.map((tab) => (
          <TabPage key={tab.id} tab={tab} isActive={tab.id === activeTabId} />
        ))}
      </div>
    </main>
  );
}
