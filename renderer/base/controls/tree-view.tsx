import tickedIcon from '@fluentui/svg-icons/icons/checkbox_checked_16_filled.svg?raw';
import mixedIcon from '@fluentui/svg-icons/icons/checkbox_indeterminate_16_regular.svg?raw';
import untickedIcon from '@fluentui/svg-icons/icons/checkbox_unchecked_16_regular.svg?raw';
import expandedIcon from '@fluentui/svg-icons/icons/chevron_down_12_regular.svg?raw';
import collapsedIcon from '@fluentui/svg-icons/icons/chevron_right_12_regular.svg?raw';
import { type KeyboardEvent, type MouseEvent, type ReactNode, useId, useRef, useState } from 'react';
import { Icon } from './icon';
import { ROW_HEIGHT, TypeAhead, findTyped, movedIndex } from './list-keys';
import { VirtualList } from './virtual-list';

export interface TreeNode {
  id: string;
  /** 0 for a root. */
  depth: number;
  text: string;
  icon?: string;
  /** Follows the text. */
  detail?: ReactNode;
  tooltip?: string;
  /** Absent on a leaf. */
  expanded?: boolean;
  /** Gives it a tick box, for which a press or Space activates it. Enter is then left to the dialog. */
  checked?: boolean | 'mixed';
}

interface TreeViewProps<Node extends TreeNode> {
  label: string;
  /** The visible nodes, from top to bottom. */
  nodes: Node[];
  selected: string | undefined;
  onSelect(node: Node): void;
  onToggle(node: Node): void;
  /** By Enter or a click. */
  onActivate?(node: Node): void;
  /** The pointer has come to rest on a node. */
  onHover?(node: Node): void;
  onContextMenu?(event: MouseEvent): void;
  onRange?(first: number, count: number): void;
}

const REST_MILLISECONDS = 80;
const TICK_ICONS = { true: tickedIcon, false: untickedIcon, mixed: mixedIcon };

export function TreeView<Node extends TreeNode>(props: TreeViewProps<Node>): ReactNode {
  const { label, nodes, selected, onSelect, onToggle, onActivate, onHover, onContextMenu, onRange } = props;
  const id = useId();
  const [typeAhead] = useState(() => new TypeAhead());
  const resting = useRef<number>(undefined);
  const current = nodes.findIndex((node) => node.id === selected);

  function targetOf(event: KeyboardEvent, node: Node | undefined): number | undefined {
    const isTick = event.key === ' ' && node?.checked !== undefined;
    const typed = isTick ? undefined : typeAhead.add(event);
    if (typed)
      return findTyped(
        typed,
        nodes.map(({ text }) => text),
        current,
      );
    if (node && event.key === 'ArrowLeft')
      return nodes.findLastIndex(({ depth }, index) => index < current && depth < node.depth);
    if (node?.expanded && event.key === 'ArrowRight') return current + 1;
    return movedIndex(event, current, nodes.length);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey) return;
    const node = nodes[current];
    const target = nodes[targetOf(event, node) ?? -1];
    if (node?.expanded !== undefined && event.key === (node.expanded ? 'ArrowLeft' : 'ArrowRight')) onToggle(node);
    else if (node && event.key === (node.checked === undefined ? 'Enter' : ' ')) onActivate?.(node);
    else if (target) onSelect(target);
    else return;
    event.preventDefault();
  }

  function renderRow(index: number): ReactNode {
    const node = nodes[index];
    if (!node) return null;
    const toggle = (event: MouseEvent): void => {
      event.stopPropagation();
      if (node.expanded !== undefined) onToggle(node);
    };
    return (
      <div
        key={node.id}
        id={`${id}-${index}`}
        className="list-item"
        role="treeitem"
        aria-level={node.depth + 1}
        aria-expanded={node.expanded}
        aria-checked={node.checked}
        aria-selected={index === current}
        title={node.tooltip}
        style={{ paddingLeft: node.depth * 14 }}
        onMouseEnter={() => (resting.current = window.setTimeout(() => onHover?.(node), REST_MILLISECONDS))}
        onMouseLeave={() => clearTimeout(resting.current)}
        onMouseDown={({ button, ctrlKey, detail: clicks, target }) => {
          onSelect(node);
          // At the press, as in a list box. On a Mac, Ctrl makes it a right click.
          const isPlain = button === 0 && !ctrlKey && (clicks <= 1 || node.checked !== undefined);
          if (isPlain && !(target as Element).closest('.tree-toggle:not(:empty)')) onActivate?.(node);
        }}
        onClick={({ detail: clicks }) => {
          // A screen reader's click comes without a press.
          if (clicks > 0) return;
          onSelect(node);
          onActivate?.(node);
        }}
      >
        <span className="tree-toggle" onClick={toggle}>
          {node.expanded !== undefined && <Icon source={node.expanded ? expandedIcon : collapsedIcon} />}
        </span>
        {node.checked !== undefined && (
          <Icon source={TICK_ICONS[`${node.checked}`]} className={node.checked ? 'ticked' : 'muted'} />
        )}
        {node.icon && <Icon source={node.icon} className="muted" />}
        <span className="clipped tree-text">{node.text}</span>
        {node.detail && <span className="clipped muted fill">{node.detail}</span>}
      </div>
    );
  }

  return (
    <VirtualList
      className="tree-view fill"
      role="tree"
      aria-label={label}
      aria-activedescendant={current >= 0 ? `${id}-${current}` : undefined}
      tabIndex={0}
      count={nodes.length}
      rowHeight={ROW_HEIGHT}
      current={current}
      onKeyDown={onKeyDown}
      onContextMenu={onContextMenu}
      onRange={onRange}
      renderRow={renderRow}
    />
  );
}
