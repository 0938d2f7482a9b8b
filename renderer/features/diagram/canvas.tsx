import { type Edge, ReactFlow, useNodesState } from '@xyflow/react';
import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import { type ObjectName, type Relation, objectKey, sameObject } from '../../../shared/catalog';
import { refersToItself } from '../../workspace/records/model/relation-title';
import { showContextMenu } from '../../workspace/shell/context-menu';
import type { Database } from '../../workspace/shell/database';
import { useWorkspace } from '../../workspace/shell/workspace';
import { openTable } from '../browsing/open-table';
import { describeRelation } from '../relations/defining';
import { BOX, arrange } from './arrange';
import type { Scope } from './scope';
import { TableBox, type TableNode, handleId } from './table-box';

export const FIT = { padding: '14px', maxZoom: 1 } as const;
const NODE_TYPES = { table: TableBox };

interface CanvasProps {
  database: Database;
  scope: Scope;
  listsAllColumns: boolean;
}

function nodesOf({ database, scope, listsAllColumns }: CanvasProps): TableNode[] {
  return arrange(scope, database.state.relations, listsAllColumns).map((box) => ({
    id: objectKey(box.table),
    type: 'table',
    position: { x: box.x, y: box.y },
    width: BOX.width,
    height: box.height,
    ariaLabel: database.nameOf(box.table),
    data: { box, title: database.nameOf(box.table), isCentre: box.table === scope.centre },
  }));
}

function edgeOf(database: Database, relation: Relation, index: number, selected: string | undefined): Edge {
  const [source, target] = [objectKey(relation.parent), objectKey(relation.child)];
  const isOwn = refersToItself(relation);
  return {
    id: String(index),
    source,
    target,
    sourceHandle: handleId('parent', relation.parentColumns[0]),
    targetHandle: handleId(isOwn ? 'own child' : 'child', relation.childColumns[0]),
    type: isOwn ? 'smoothstep' : 'default',
    markerEnd: 'diagram-many',
    className: `${relation.onDelete ? '' : 'defined'} ${selected === source || selected === target ? 'near' : ''}`,
    ariaLabel: describeRelation(database, relation),
  };
}

/** Mount it anew for another scope: the boxes are arranged once, and the user may then move them. */
export function Canvas(props: CanvasProps): ReactNode {
  const { database, scope } = props;
  const [nodes, , onNodesChange] = useNodesState(useState(() => nodesOf(props))[0]);
  const selected = nodes.find((node) => node.selected)?.id;
  const edges = useMemo(
    () => scope.relations.map((relation, index) => edgeOf(database, relation, index, selected)),
    [database, scope, selected],
  );

  /** Makes a table the one that menus act on, as selecting it in the tree does. */
  function choose(table: ObjectName | undefined, opens: boolean = false): void {
    const object = database.state.objects.find((other) => table && sameObject(other, table) && !other.signature);
    if (object && opens) openTable(database, object);
    else if (object) useWorkspace.setState({ current: { database, object } });
  }

  function onKeyDown({ key, altKey, target }: KeyboardEvent): void {
    const focused = nodes.find(({ id }) => id === (target as HTMLElement).dataset.id);
    if (key === 'Enter' || key === ' ') choose(focused?.data.box.table, key === 'Enter' && !altKey);
  }

  return (
    <div className="diagram fill" onKeyDownCapture={onKeyDown}>
      <ReactFlow
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        onNodesChange={onNodesChange}
        onNodeClick={(_, { data }) => choose(data.box.table)}
        onNodeDoubleClick={(_, { data }) => choose(data.box.table, true)}
        onNodeContextMenu={(event, { data }) => {
          choose(data.box.table);
          showContextMenu('object', event);
        }}
        fitView
        fitViewOptions={FIT}
        minZoom={0.1}
        nodesConnectable={false}
        edgesFocusable={false}
        zoomOnDoubleClick={false}
        deleteKeyCode={null}
        panActivationKeyCode={null}
        proOptions={{ hideAttribution: true }}
        ariaLabelConfig={{
          'node.a11yDescription.default': 'Enter opens it. Space selects it, and the arrow keys then move it.',
        }}
      >
        <svg width="0" height="0" aria-hidden>
          <marker
            id="diagram-many"
            viewBox="-12 -6 12 12"
            markerWidth="12"
            markerHeight="12"
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0,-5 L-11,0 L0,5" />
          </marker>
        </svg>
      </ReactFlow>
    </div>
  );
}
