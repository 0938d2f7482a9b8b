import listIcon from '@fluentui/svg-icons/icons/chevron_down_16_regular.svg?raw';
import closeIcon from '@fluentui/svg-icons/icons/dismiss_12_regular.svg?raw';
import {
  type DragEvent,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useRef,
  useState,
} from 'react';
import { Icon } from './icon';
import { ToolButton } from './tool-button';

export interface StripTab {
  id: string;
  title: string;
  /** Follows the title, in grey. */
  detail?: string;
  /** Follows it as a badge. */
  warning?: string;
  icon?: string;
  tooltip?: string;
  /** A line of this colour marks the tab. */
  colour?: string;
}

interface TabStripProps {
  label: string;
  tabs: StripTab[];
  active: string | undefined;
  /** `documents` is the window's own tab control; `plain` is for tabs within a page. */
  look?: 'documents' | 'plain';
  onSelect(id: string): void;
  /** By the cross, the middle button or Delete. */
  onClose?(id: string): void;
  /** By dragging. `index` is where the tab is to end up. */
  onMove?(id: string, index: number): void;
  /** The tab has been selected first. */
  onMenu?(event: MouseEvent): void;
  /** By a button that is there while the tabs do not fit. It gives the place for a list of them. */
  onList?(place: { clientX: number; clientY: number }): void;
}

/** Not text, so that a tab cannot be dropped into an editor. */
const DRAG_TYPE = 'application/x-rowglass-tab';

export function TabStrip(props: TabStripProps): ReactNode {
  const { label, tabs, active, look = 'plain', onSelect, onClose, onMove, onMenu, onList } = props;
  const list = useRef<HTMLDivElement>(null);
  const [overflows, setOverflows] = useState(false);
  /** `gap` counts the tabs before the place where it would be dropped. */
  const [drag, setDrag] = useState<{ id: string; gap?: number }>();
  const activeIndex = tabs.findIndex((tab) => tab.id === active);
  const isListed = onList !== undefined;

  useEffect(() => {
    const strip = list.current;
    if (strip && (overflows || strip.childElementCount > 4))
      strip.children[activeIndex]?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [activeIndex, overflows]);

  useEffect(() => {
    const strip = list.current;
    if (!strip || !isListed) return;
    // Against the whole bar, or the button would stay where only it keeps the tabs from fitting.
    const observer = new ResizeObserver(() =>
      setOverflows(strip.scrollWidth > (strip.parentElement?.clientWidth ?? 0)),
    );
    observer.observe(strip);
    return () => observer.disconnect();
  }, [isListed, tabs]);

  function gapAt({ clientX }: DragEvent): number {
    const boxes = [...(list.current?.children ?? [])].map((tab) => tab.getBoundingClientRect());
    return boxes.filter(({ left, width }) => left + width / 2 < clientX).length;
  }

  function onDragOver(event: DragEvent): void {
    if (!drag) return;
    event.preventDefault();
    const gap = gapAt(event);
    if (gap !== drag.gap) setDrag({ ...drag, gap });
  }

  function onDrop(event: DragEvent): void {
    if (!drag) return;
    event.preventDefault();
    const gap = gapAt(event);
    onMove?.(drag.id, gap > tabs.findIndex(({ id }) => id === drag.id) ? gap - 1 : gap);
  }

  function onKeyDown(event: KeyboardEvent, index: number, id: string): void {
    if (event.altKey || event.ctrlKey) return;
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    const next = target === undefined ? undefined : tabs.at(target % tabs.length);
    if (next) (list.current?.children[tabs.indexOf(next)] as HTMLElement).focus();
    if (next || event.key === 'Enter' || event.key === ' ') onSelect(next?.id ?? id);
    else if (event.key === 'Delete' && onClose) onClose(id);
    else return;
    event.preventDefault();
  }

  const strip = (
    <div
      ref={list}
      className={`tab-strip ${look}`}
      role="tablist"
      aria-label={label}
      onDragOver={onDragOver}
      onDragLeave={() => setDrag(drag && { id: drag.id })}
      onDrop={onDrop}
      onWheel={({ currentTarget, deltaY }) => isListed && currentTarget.scrollBy(deltaY, 0)}
    >
      {tabs.map(({ id, title, detail, warning, icon, tooltip, colour }, index) => (
        <div
          key={id}
          role="tab"
          aria-selected={id === active}
          tabIndex={index === Math.max(activeIndex, 0) ? 0 : -1}
          title={tooltip}
          style={colour ? { boxShadow: `inset 0 2px ${colour}` } : undefined}
          data-drop={drag?.gap === index ? 'before' : drag?.gap === index + 1 ? 'after' : undefined}
          draggable={onMove !== undefined}
          onDragStart={({ dataTransfer }) => {
            dataTransfer.setData(DRAG_TYPE, id);
            dataTransfer.effectAllowed = 'move';
            setDrag({ id });
          }}
          onDragEnd={() => setDrag(undefined)}
          onContextMenu={(event) => {
            if (onMenu) onSelect(id);
            onMenu?.(event);
          }}
          onClick={() => onSelect(id)}
          // On Linux the middle button would also paste.
          onMouseUp={(event) => event.button === 1 && event.preventDefault()}
          onAuxClick={(event) => event.button === 1 && onClose?.(id)}
          onKeyDown={(event) => onKeyDown(event, index, id)}
        >
          {icon && <Icon source={icon} />}
          <span className="clipped">{title}</span>
          {detail && <span className="clipped muted tab-detail">{detail}</span>}
          {warning && <span className="tab-badge">{warning}</span>}
          {onClose && (
            <span
              className="tab-close"
              title="Close"
              aria-hidden
              onClick={(event) => {
                event.stopPropagation();
                onClose(id);
              }}
            >
              <Icon source={closeIcon} />
            </span>
          )}
        </div>
      ))}
    </div>
  );
  if (!onList) return strip;
  return (
    <div className="tab-bar">
      {strip}
      {overflows && (
        <ToolButton
          label="All tabs"
          icon={listIcon}
          aria-haspopup="menu"
          onClick={({ currentTarget }) => {
            const { right, bottom } = currentTarget.getBoundingClientRect();
            onList({ clientX: right, clientY: bottom });
          }}
        />
      )}
    </div>
  );
}
