import { type KeyboardEvent, type ReactNode, useId, useState } from 'react';
import { ROW_HEIGHT, TypeAhead, movedIndex } from './list-keys';
import { VirtualList } from './virtual-list';

interface ListBoxProps {
  label: string;
  count: number;
  /** -1 for none. */
  current: number;
  className?: string;
  renderItem(index: number): ReactNode;
  onSelect(index: number): void;
  /** By Enter or a double click. */
  onActivate?(index: number): void;
  onType?(typed: string): void;
  onRange?(first: number, count: number): void;
}

export function ListBox(props: ListBoxProps): ReactNode {
  const { label, count, current, className = '', renderItem, onSelect, onActivate, onType, onRange } = props;
  const id = useId();
  const [typeAhead] = useState(() => new TypeAhead());

  function onKeyDown(event: KeyboardEvent): void {
    const moved = movedIndex(event, current, count);
    const typed = onType && typeAhead.add(event);
    if (moved !== undefined) onSelect(moved);
    else if (typed) onType(typed);
    else if (event.key === 'Enter' && onActivate && current >= 0) onActivate(current);
    else return;
    event.preventDefault();
  }

  return (
    <VirtualList
      className={`list-box ${className}`}
      role="listbox"
      aria-label={label}
      aria-activedescendant={current >= 0 && current < count ? `${id}-${current}` : undefined}
      tabIndex={0}
      count={count}
      rowHeight={ROW_HEIGHT}
      current={current}
      onRange={onRange}
      onKeyDown={onKeyDown}
      renderRow={(index) => (
        <div
          key={index}
          id={`${id}-${index}`}
          className="list-item"
          role="option"
          aria-selected={index === current}
          aria-posinset={index + 1}
          aria-setsize={count}
          onMouseDown={() => onSelect(index)}
          onDoubleClick={() => onActivate?.(index)}
        >
          {renderItem(index)}
        </div>
      )}
    />
  );
}
