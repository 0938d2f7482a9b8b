import './structure.css';
import { type ReactNode, useCallback } from 'react';
import { useStore } from 'zustand';
import type { DatabaseObject, Table } from '../../../shared/catalog';
import { Notice } from '../../base/controls/notice';
import { call } from '../../base/ipc/call';
import { useLoad } from '../../base/ipc/use-load';
import type { Database } from '../../workspace/shell/database';
import { type Tab, objectOf } from '../../workspace/shell/workspace';

function Facts({ title, headers, rows }: { title: string; headers: string[]; rows: string[][] }): ReactNode {
  if (rows.length === 0) return null;
  return (
    <section>
      <h2>{title}</h2>
      <table className="fact-table" aria-label={title}>
        <thead>
          <tr>
            {headers.map((header) => (
              <th key={header}>{header}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {row.map((text, place) => (
                <td key={place}>{text}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function TableFacts({ database, table }: { database: Database; table: Table }): ReactNode {
  const relations = new Set([...database.parentRelations(table), ...database.childRelations(table)]);
  return (
    <>
      <Facts
        title="Columns"
        headers={['Name', 'Type', 'NULL', 'Default', 'Notes']}
        rows={table.columns.map(({ name, dataType, nullable, defaultValue = '', generated }) => [
          name,
          dataType,
          nullable === false ? 'no' : 'allowed',
          defaultValue,
          [table.primaryKey.includes(name) && 'primary key', generated].filter(Boolean).join(', '),
        ])}
      />
      <Facts
        title="Relations"
        headers={['Child', 'Parent', 'On delete']}
        rows={[...relations].map(({ child, childColumns, parent, parentColumns, onDelete }) => [
          `${database.nameOf(child)} (${childColumns.join(', ')})`,
          `${database.nameOf(parent)} (${parentColumns.join(', ')})`,
          onDelete ?? 'not enforced',
        ])}
      />
      <Facts
        title="Indexes"
        headers={['Name', 'Columns', 'Unique']}
        rows={table.indexes.map(({ name, columns, unique }) => [name, columns.join(', '), unique ? 'yes' : 'no'])}
      />
    </>
  );
}

function Structure({ database, object }: { database: Database; object: DatabaseObject }): ReactNode {
  const hasColumns = object.kind === 'table' || object.kind === 'view';
  // Apart, so that a broken view still shows the definition that explains it.
  const table = useLoad(
    useCallback(async () => (hasColumns ? database.table(object) : undefined), [database, object, hasColumns]),
  );
  const definition = useLoad(
    useCallback(
      (signal) => call('database.definition', { database: database.handle, object }, { signal }),
      [database, object],
    ),
  );
  return (
    <div className="structure fill" tabIndex={0} data-pane>
      {table.error && <Notice>{table.error}</Notice>}
      {table.value && <TableFacts database={database} table={table.value} />}
      <section>
        <h2>Definition</h2>
        {definition.error ? <Notice>{definition.error}</Notice> : <pre className="code">{definition.value}</pre>}
      </section>
    </div>
  );
}

export function StructurePage({ tab }: { tab: Tab }): ReactNode {
  const revision = useStore(tab.database.store, (state) => state.revision);
  const object = objectOf(tab);
  return object && <Structure key={revision} database={tab.database} object={object} />;
}
