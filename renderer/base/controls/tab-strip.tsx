import closeIcon from '@fluentui/svg-icons/icons/dismiss_12_regular.svg?raw';
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from 'react';
import { Icon } from './icon';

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
}

export function TabStrip({ label, tabs, active, look = 'plain', onSelect, onClose }: TabStripProps): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const activeIndex = tabs.findIndex((tab) => tab.id === active);
  useEffect(() => {
    const strip = list.current;
    if (strip && strip.childElementCount > 4)
      strip.children[activeIndex]?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [activeIndex]);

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

  return (
    <div ref={list} className={`tab-strip ${look}`} role="tablist" aria-label={label}>
      {tabs.map(({ id, title, detail, warning, icon, tooltip, colour }, index) => (
        <div
          key={id}
          role="tab"
          aria-selected={id === active}
          tabIndex={index === Math.max(activeIndex, 0) ? 0 : -1}
          title={tooltip}
          style={colour ? { boxShadow: `inset 0 2px ${colour}` } : undefined}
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
}
