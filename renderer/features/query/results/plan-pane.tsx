import { type ReactNode, useState } from 'react';
import type { PlanNode } from '../../../../shared/ipc/query';
import { type TreeNode, TreeView } from '../../../base/controls/tree-view';

function visibleNodes(
  plan: PlanNode[],
  collapsed: readonly string[],
  parent: string = '',
  depth: number = 0,
): TreeNode[] {
  return plan.flatMap(({ operation, detail, children }, index) => {
    const id = `${parent}/${index}`;
    const expanded = children.length > 0 ? !collapsed.includes(id) : undefined;
    const node = { id, depth, text: operation, detail, tooltip: detail, expanded };
    return [node, ...(expanded ? visibleNodes(children, collapsed, id, depth + 1) : [])];
  });
}

export function PlanPane({ plan }: { plan: PlanNode[] }): ReactNode {
  const [collapsed, setCollapsed] = useState<string[]>([]);
  const [selected, setSelected] = useState<TreeNode>();
  return (
    <>
      <TreeView
        label="Plan"
        nodes={visibleNodes(plan, collapsed)}
        selected={selected?.id}
        onSelect={setSelected}
        onToggle={({ id, expanded }) =>
          setCollapsed(expanded ? [...collapsed, id] : collapsed.filter((other) => other !== id))
        }
      />
      {selected && (
        <div className="plan-detail selectable">{[selected.text, selected.detail].filter(Boolean).join(' · ')}</div>
      )}
    </>
  );
}
