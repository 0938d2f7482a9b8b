import keyIcon from '@fluentui/svg-icons/icons/key_16_regular.svg?raw';
import linkIcon from '@fluentui/svg-icons/icons/link_16_regular.svg?raw';
import { Handle, type Node, type NodeProps, Position, useViewportStore } from '@xyflow/react';
import type { ReactNode } from 'react';
import { Icon } from '../../base/controls/icon';
import { BOX, type Box } from './arrange';

/** Further out, columns cannot be read, and a box shows its name alone in larger letters. */
const READABLE_ZOOM = 0.45;

export type TableNode = Node<{ box: Box; title: string; isCentre: boolean }, 'table'>;

/** Lines leave a referred column at its right, and reach a referring one at its left, or within one table at its right. */
export function handleId(role: 'parent' | 'child' | 'own child', column: string | undefined): string {
  return `${role} ${column}`;
}

export function TableBox({ data: { box, title, isCentre } }: NodeProps<TableNode>): ReactNode {
  const isFar = useViewportStore(({ transform: [, , zoom] }) => zoom < READABLE_ZOOM);
  return (
    <div className={`table-box ${isCentre ? 'centre' : ''}`}>
      <div className="table-box-title clipped" style={{ lineHeight: `${BOX.title}px` }} title={title}>
        {title}
      </div>
      {box.columns.map(({ name, isReferred, refers }) => (
        <div key={name} className="table-box-column line" style={{ height: BOX.line }}>
          {(isReferred || refers) && <Icon source={refers ? linkIcon : keyIcon} />}
          <span className="clipped">{name}</span>
          {isReferred && <Handle id={handleId('parent', name)} type="source" position={Position.Right} />}
          {refers && <Handle id={handleId('child', name)} type="target" position={Position.Left} />}
          {refers && <Handle id={handleId('own child', name)} type="target" position={Position.Right} />}
        </div>
      ))}
      {box.more > 0 && (
        <div className="table-box-column line muted" style={{ height: BOX.line }}>
          {box.more} more
        </div>
      )}
      {isFar && (
        <div className="table-box-title far" aria-hidden>
          {title}
        </div>
      )}
    </div>
  );
}
