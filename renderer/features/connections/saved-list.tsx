import addIcon from '@fluentui/svg-icons/icons/add_16_regular.svg?raw';
import type { ReactNode } from 'react';
import type { SavedConnection } from '../../../shared/ipc/connections';
import { Icon } from '../../base/controls/icon';
import { ListBox } from '../../base/controls/list-box';
import { ColourMark } from './colour-mark';
import { useSavedConnections } from './saved-connections';

interface SavedListProps {
  /** Nothing stands for a new connection, which is the first item. */
  selected: SavedConnection | undefined;
  onSelect(saved: SavedConnection | undefined): void;
  onActivate(): void;
}

export function SavedList({ selected, onSelect, onActivate }: SavedListProps): ReactNode {
  const items = [undefined, ...useSavedConnections()];
  const current = items.findIndex((item) => item?.name === selected?.name);
  const select = (index: number): void => void (index >= 0 && index !== current && onSelect(items[index]));
  return (
    <ListBox
      label="Saved connections"
      className="saved-connections"
      count={items.length}
      current={current}
      onSelect={select}
      onType={(typed) => select(items.findIndex((item) => item?.name.toLowerCase().startsWith(typed.toLowerCase())))}
      onActivate={onActivate}
      renderItem={(index) => {
        const item = items[index];
        return (
          <>
            {item ? <ColourMark colour={item.colour} /> : <Icon source={addIcon} />}
            <span className="clipped" title={item?.location}>
              {item?.name ?? 'New connection'}
            </span>
          </>
        );
      }}
    />
  );
}
