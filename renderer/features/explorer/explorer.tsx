import { type ReactNode, useEffect, useMemo, useState } from 'react';
import type { Table } from '../../../shared/catalog';
import { messageOf } from '../../../shared/errors';
import { TreeView } from '../../base/controls/tree-view';
import type { Loaded } from '../../base/ipc/use-load';
import { runAction } from '../../workspace/shell/actions';
import { showContextMenu } from '../../workspace/shell/context-menu';
import { currentObject, useWorkspace } from '../../workspace/shell/workspace';
import { prepareTable } from '../browsing/open-table';
import { type ExplorerNode, databaseNodes, objectNodeId } from './tree-nodes';

export function Explorer(): ReactNode {
  const databases = useWorkspace((state) => state.databases);
  const current = useWorkspace((state) => state.current);
  const [find, setFind] = useState('');
  const [expanded, setExpanded] = useState<ReadonlyMap<string, boolean>>(new Map());
  const [tables, setTables] = useState<ReadonlyMap<string, Loaded<Table>>>(new Map());
  const [chosen, setChosen] = useState<ExplorerNode>();

  useEffect(() => {
    // Any change to a database has its tables read again, and so draws the tree again.
    const forget = (): void => setTables(new Map());
    const stops = databases.map(({ store }) => store.subscribe(forget));
    forget();
    return () => stops.forEach((stop) => stop());
  }, [databases]);

  const nodes = useMemo(
    // The newest first, so that a database which has just been opened is in view.
    () => databases.toReversed().flatMap((database) => [...databaseNodes(database, { find, expanded, tables })]),
    [databases, find, expanded, tables],
  );

  useEffect(() => {
    const { id, database, object } = nodes.find((node) => node.opens && node.expanded && !tables.has(node.id)) ?? {};
    if (!id || !database || !object) return;
    const keep = (loaded: Loaded<Table>): void => setTables((known) => new Map(known).set(id, loaded));
    database.table(object).then(
      (value) => keep({ value }),
      (error: unknown) => keep({ error: messageOf(error) }),
    );
  }, [nodes, tables]);

  function select(node: ExplorerNode): void {
    setChosen(node);
    useWorkspace.setState({ current: { database: node.database, object: node.object } });
  }

  function toggle(node: ExplorerNode): void {
    setExpanded(new Map(expanded).set(node.id, !node.expanded));
  }

  function activate(node: ExplorerNode): void {
    if (node.opens) runAction(node.expanded === undefined ? 'routine.open' : 'table.open');
    else if (node.expanded !== undefined) toggle(node);
  }

  // The tree follows the active tab, until the user chooses a node.
  const followsTab = chosen?.database !== current.database || chosen?.object !== current.object;
  const ofTab =
    current.database && (current.object ? objectNodeId(current.database, current.object) : current.database.handle);
  return (
    <nav className="stack fill" aria-label="Databases">
      <div className="bar">
        <input
          id="explorer-find"
          className="fill"
          type="search"
          placeholder="Find a table"
          aria-label="Find a table"
          value={find}
          onChange={(event) => setFind(event.target.value)}
          onKeyDown={(event) => {
            const first = nodes.find((node) => node.opens);
            if (!first || (event.key !== 'Enter' && event.key !== 'ArrowDown')) return;
            event.preventDefault();
            select(first);
            event.currentTarget.closest('nav')?.querySelector<HTMLElement>('[role="tree"]')?.focus();
            if (event.key === 'Enter') activate(first);
          }}
        />
      </div>
      {nodes.length > 0 && (
        <TreeView
          label="Tables and views"
          nodes={nodes}
          selected={followsTab ? ofTab : chosen?.id}
          onSelect={select}
          onToggle={toggle}
          onActivate={activate}
          onHover={({ database, object, opens }) => opens && object?.kind === 'table' && prepareTable(database, object)}
          onContextMenu={(event) => showContextMenu(currentObject() ? 'object' : 'database', event)}
        />
      )}
    </nav>
  );
}
