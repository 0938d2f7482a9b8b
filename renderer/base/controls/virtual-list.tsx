import { type HTMLAttributes, type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react';

/** Browsers cap an element's height. A longer list keeps this height, and each pixel of it stands for several. */
const TALLEST = 8_000_000;

export interface VirtualListProps extends Omit<HTMLAttributes<HTMLDivElement>, 'children'> {
  count: number;
  rowHeight: number;
  /** Must give an element with a key and exactly `rowHeight` high. */
  renderRow(index: number): ReactNode;
  /** Scrolled into view whenever it changes. */
  current?: number;
  /** Told which rows are on screen, so that they can be loaded. */
  onRange?(first: number, count: number): void;
}

/** The one scrolling list of equal rows, of any length: under trees, list boxes and the like. */
export function VirtualList(props: VirtualListProps): ReactNode {
  const { count, rowHeight, renderRow, current, onRange, className = '', ...attributes } = props;
  const element = useRef<HTMLDivElement>(null);
  const [height, setHeight] = useState(0);
  const [scrollTop, setScrollTop] = useState(0);
  const fullHeight = count * rowHeight;
  const scale = fullHeight > TALLEST ? (fullHeight - height) / (TALLEST - height) : 1;
  const scrolled = Math.max(Math.min(scrollTop, Math.min(fullHeight, TALLEST) - height), 0);
  const top = scrolled * scale;
  const first = Math.floor(top / rowHeight);
  const shown = Math.max(Math.min(Math.ceil(height / rowHeight) + 1, count - first), 0);

  useLayoutEffect(() => {
    const list = element.current;
    if (!list) return;
    const measure = (): void => setHeight(list.clientHeight);
    const observer = new ResizeObserver(measure);
    observer.observe(list);
    measure();
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const list = element.current;
    if (!list || current === undefined || current < 0 || height === 0) return;
    const rowTop = current * rowHeight;
    if (rowTop < list.scrollTop * scale) list.scrollTop = Math.floor(rowTop / scale);
    else if (rowTop + rowHeight > list.scrollTop * scale + height)
      list.scrollTop = Math.ceil((rowTop + rowHeight - height) / scale);
    setScrollTop(list.scrollTop);
  }, [current, rowHeight, scale, height]);

  useEffect(() => onRange?.(first, shown), [onRange, first, shown]);

  return (
    <div
      ref={element}
      className={`virtual-list ${className}`}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
      {...attributes}
    >
      <div role="presentation" style={{ height: Math.min(fullHeight, TALLEST), overflowY: 'clip' }}>
        <div role="presentation" style={{ transform: `translateY(${scrolled - (top % rowHeight)}px)` }}>
          {Array.from({ length: shown }, (_, index) => renderRow(first + index))}
        </div>
      </div>
    </div>
  );
}
