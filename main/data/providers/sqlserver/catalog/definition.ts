import type { DatabaseObject, ObjectName, TableColumn } from '../../../../../shared/catalog';
import { misuse } from '../../../../../shared/errors';
import { groupBy } from '../../../../../shared/group-by';
import type { Value } from '../../../../../shared/values/value';
import type { Query } from '../../../seam/catalog';
import { quoteObject } from '../../../seam/dialect';
import { dialect } from '../sql/dialect';
import { systemType } from '../sql/types';
import { type IndexDetails, UNREADABLE, objectId, readColumns, readIndexes } from './table';

const { quote } = dialect;
const ACTIONS = ['', 'CASCADE', 'SET NULL', 'SET DEFAULT'];

function columnLine(column: TableColumn, formula: Value | undefined, identity: string | undefined): string {
  if (formula !== undefined) return `${quote(column.name)} AS ${formula ?? UNREADABLE}`;
  const alias = /^(.+) \(/.exec(column.dataType)?.[1];
  return [
    quote(column.name),
    alias ? quote(alias) : systemType(column),
    column.generated === 'identity' && identity,
    column.nullable ? 'NULL' : 'NOT NULL',
    column.defaultValue !== undefined && `DEFAULT ${column.defaultValue}`,
  ]
    .filter(Boolean)
    .join(' ');
}

function keyList({ columns, descending }: IndexDetails): string {
  return `(${columns.map((column, index) => `${quote(column)}${descending[index] ? ' DESC' : ''}`).join(', ')})`;
}

function indexStatement(index: IndexDetails, table: string): string {
  const included = index.included.length > 0 ? ` INCLUDE (${index.included.map(quote).join(', ')})` : '';
  const head = `CREATE ${index.isUnique ? 'UNIQUE ' : ''}${index.layout} INDEX ${quote(index.name)}`;
  return `${head} ON ${table} ${keyList(index)}${included}${index.filter === null ? '' : ` WHERE ${index.filter}`};`;
}

async function foreignKeyLines(query: Query, table: ObjectName): Promise<string[]> {
  const rows = await query(
    `SELECT k.name, SCHEMA_NAME(parent.schema_id), parent.name, k.delete_referential_action, k.update_referential_action,
            COL_NAME(c.parent_object_id, c.parent_column_id), COL_NAME(c.referenced_object_id, c.referenced_column_id)
     FROM sys.foreign_keys k
     JOIN sys.foreign_key_columns c ON c.constraint_object_id = k.object_id
     JOIN sys.tables parent ON parent.object_id = k.referenced_object_id
     WHERE k.parent_object_id = OBJECT_ID(@object) ORDER BY k.name, c.constraint_column_id`,
    objectId(table),
  );
  return groupBy(rows, ([name]) => String(name)).map(([name, parts]) => {
    const [, schema, parent, onDelete, onUpdate] = parts[0];
    const list = (place: number): string => parts.map((part) => quote(String(part[place]))).join(', ');
    const rule = (event: string, action: Value = null): string =>
      action ? ` ON ${event} ${ACTIONS[Number(action)]}` : '';
    const references = `${quoteObject(dialect, { schema: String(schema), name: String(parent) })} (${list(6)})`;
    return `CONSTRAINT ${quote(name)} FOREIGN KEY (${list(5)}) REFERENCES ${references}${rule('DELETE', onDelete)}${rule('UPDATE', onUpdate)}`;
  });
}

/** The server keeps no text for a table, so this is put together from the catalog. */
async function tableDefinition(query: Query, table: ObjectName): Promise<string> {
  const name = quoteObject(dialect, table);
  const about = (sql: string): Promise<Value[][]> => query(sql, objectId(table));
  const columns = await readColumns(query, table);
  const indexes = await readIndexes(query, table);
  const formulas = await about(
    'SELECT name, definition FROM sys.computed_columns WHERE object_id = OBJECT_ID(@object)',
  );
  const [counter] = await about(
    'SELECT seed_value, increment_value FROM sys.identity_columns WHERE object_id = OBJECT_ID(@object)',
  );
  const checks = await about(
    'SELECT name, definition FROM sys.check_constraints WHERE parent_object_id = OBJECT_ID(@object) ORDER BY name',
  );
  const triggers = await about(
    'SELECT OBJECT_DEFINITION(object_id) FROM sys.triggers WHERE parent_id = OBJECT_ID(@object) ORDER BY name',
  );
  const isKey = (index: IndexDetails): boolean => index.isPrimary || index.isConstraint;
  const identity = counter && `IDENTITY(${counter.join(', ')})`;
  const lines = [
    ...columns.map((column) =>
      columnLine(column, formulas.find(([computed]) => computed === column.name)?.[1], identity),
    ),
    ...indexes
      .filter(isKey)
      .map(
        (key) =>
          `CONSTRAINT ${quote(key.name)} ${key.isPrimary ? 'PRIMARY KEY' : 'UNIQUE'} ${key.layout} ${keyList(key)}`,
      ),
    ...(await foreignKeyLines(query, table)),
    ...checks.map(([check, condition]) => `CONSTRAINT ${quote(String(check))} CHECK ${condition ?? UNREADABLE}`),
  ];
  const statements = [
    `CREATE TABLE ${name} (\n  ${lines.join(',\n  ')}\n);`,
    ...indexes.filter((index) => !isKey(index)).map((index) => indexStatement(index, name)),
  ];
  return [statements.join('\n\n'), ...triggers.flatMap(([text]) => (text ? [String(text).trim()] : []))].join('\nGO\n');
}

export async function readDefinition(query: Query, object: DatabaseObject): Promise<string> {
  if (object.kind === 'table') return tableDefinition(query, object);
  const text = (await query('SELECT OBJECT_DEFINITION(OBJECT_ID(@object))', objectId(object)))[0]?.[0];
  if (text) return String(text).trim();
  throw misuse(
    `The server gives no text for ${object.name}. It is encrypted or CLR code, or you need the VIEW DEFINITION permission.`,
  );
}
