import { type ReactNode, useContext } from 'react';
import { createPortal } from 'react-dom';
import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import { features } from './features';
import { TabContext, activateTab, activeTab, useWorkspace } from './workspace';

const useSlots = create<{ start?: HTMLElement | null; end?: HTMLElement | null }>(() => ({}));
const setStart = (start: HTMLElement | null): void => useSlots.setState({ start });
const setEnd = (end: HTMLElement | null): void => useSlots.setState({ end });

/** Put within a tab's page: each child is one panel of the status strip while that tab is active. */
export function TabStatus({ children, at = 'start' }: { children: ReactNode; at?: 'start' | 'end' }): ReactNode {
  const tabId = useContext(TabContext);
  const isActive = useWorkspace((state) => state.activeTabId === tabId);
  const slot = useSlots((slots) => slots[at]);
  return isActive && slot ? createPortal(children, slot) : null;
}

/** The active tab shows its own. */
function OtherTabsWarnings(): ReactNode {
  const warned = useWorkspace(
    useShallow(({ tabs, activeTabId }) => tabs.filter(({ id, warning }) => warning && id !== activeTabId)),
  );
  return warned.map(({ id, title, warning, database }) => (
    <span key={id} className="tab-warning" role="status">
      <button
        type="button"
        className="link"
        title={`Go to ${title} in ${database.info.title}`}
        onClick={() => activateTab(id)}
      >
        {warning} in {title}
      </button>
    </span>
  ));
}

export function StatusStrip(): ReactNode {
  const database = useWorkspace((state) => activeTab()?.database ?? state.current.database);
  const info = database?.info;
  return (
    <footer className="status-strip" aria-label="Status">
      <div className="status-panels">
        <span title={info?.location} style={info?.colour ? { boxShadow: `inset 4px 0 ${info.colour}` } : undefined}>
          {info ? `${info.title} · ${info.engine.name}` : 'No database'}
        </span>
        {info?.readOnly && <span>Read-only</span>}
        <OtherTabsWarnings />
      </div>
      <div className="status-panels" ref={setStart} />
      <div className="status-panels" ref={setEnd} />
      <div className="status-panels">
        {database && features.map(({ Status }, index) => Status && <Status key={index} database={database} />)}
      </div>
    </footer>
  );
}
