import type { Index, ObjectName, Table, TableColumn } from '../../../../../shared/catalog';
import { groupBy } from '../../../../../shared/group-by';
import { type IndexDesign, type KeyDesign, stated } from '../../../../../shared/table-design';
import type { Column, Value } from '../../../../../shared/values/value';
import type { Query } from '../../../seam/catalog';
import { quoteObject } from '../../../seam/dialect';
import { dialect } from '../sql/dialect';
import { describeColumn, valueTypeOf } from '../sql/types';

/** What `typedColumn` reads, from a column or a parameter called `c`. A CLR type has no system type. */
export const TYPE_COLUMNS =
  'c.name, TYPE_NAME(c.user_type_id), TYPE_NAME(c.system_type_id), c.max_length, c.precision, c.scale';

/** In place of a default, a formula or a check that the login may not read. */
export const UNREADABLE = '(/* needs VIEW DEFINITION */)';

export function typedColumn([name, named, system, bytes, precision, scale]: Value[]): Column {
  // A login that may read a table has no right to the names of its user-defined types.
  const declared = named ?? system ?? 'CLR type';
  const isAlias =
    !valueTypeOf({ dataType: String(declared) }) &&
    valueTypeOf({ dataType: String(system) }) &&
    declared !== 'timestamp';
  const facts = {
    type: String(isAlias ? system : declared),
    bytes: Number(bytes),
    precision: Number(precision),
    scale: Number(scale),
  };
  return describeColumn(String(name), facts, isAlias ? String(declared) : undefined);
}

/** The parameter for `OBJECT_ID(@object)`. */
export function objectId(name: ObjectName): { object: string } {
  return { object: quoteObject(dialect, name) };
}

interface IndexDetails extends Index {
  /** Set on the index of a constraint. */
  key?: KeyDesign['kind'];
  design: IndexDesign;
}

/** Row-store indexes only: the other kinds have no key. */
export async function readIndexes(query: Query, name: ObjectName): Promise<IndexDetails[]> {
  const rows = await query(
    `SELECT i.name, i.is_primary_key, i.is_unique_constraint, i.is_unique, i.type_desc, i.filter_definition, i.is_disabled,
            COL_NAME(c.object_id, c.column_id), c.is_descending_key, c.is_included_column, i.fill_factor, i.ignore_dup_key
     FROM sys.indexes i JOIN sys.index_columns c ON c.object_id = i.object_id AND c.index_id = i.index_id
     WHERE i.object_id = OBJECT_ID(@object) AND i.type IN (1, 2, 7) AND i.is_hypothetical = 0
       AND (c.key_ordinal > 0 OR c.is_included_column = 1)
     ORDER BY i.index_id, c.key_ordinal, c.index_column_id`,
    objectId(name),
  );
  return groupBy(rows, ([index]) => String(index)).map(([index, parts]) => {
    const [, isPrimary, isConstraint, isUnique, layout, filter = null, isDisabled] = parts[0];
    const [fill, ignoresDuplicates] = parts[0].slice(-2);
    const keys = parts.filter((part) => !part[9]);
    return {
      name: index,
      columns: keys.map((part) => String(part[7])),
      unique: Boolean(isUnique) && filter === null && !isDisabled,
      ...stated({ key: isPrimary ? 'primaryKey' : Boolean(isConstraint) && 'unique' }),
      design: {
        name: index,
        parts: keys.map((part) => ({ column: String(part[7]), ...stated({ isDescending: Boolean(part[8]) }) })),
        isClustered: layout === 'CLUSTERED',
        ...stated({
          isUnique: Boolean(isUnique),
          included: parts.filter((part) => part[9]).map((part) => String(part[7])),
          filter: String(filter ?? ''),
          settings: [...(fill ? [`FILLFACTOR = ${fill}`] : []), ...(ignoresDuplicates ? ['IGNORE_DUP_KEY = ON'] : [])],
          isDisabled: Boolean(isDisabled),
        }),
      },
    };
  });
}

/** Leaves out a graph table's internal columns, which cannot be selected. A hidden period can. */
export async function readColumns(query: Query, name: ObjectName): Promise<TableColumn[]> {
  const rows = await query(
    `SELECT ${TYPE_COLUMNS}, c.is_nullable, c.is_identity, c.is_computed, c.generated_always_type, c.default_object_id,
            d.definition
     FROM sys.columns c
     LEFT JOIN sys.default_constraints d ON d.parent_object_id = c.object_id AND d.parent_column_id = c.column_id
     WHERE c.object_id = OBJECT_ID(@object)
       AND (c.generated_always_type <> 0 OR COALESCE(COLUMNPROPERTY(c.object_id, c.name, 'IsHidden'), 0) = 0)
     ORDER BY c.column_id`,
    objectId(name),
  );
  return rows.map((row) => {
    const [nullable, isIdentity, isComputed, isPeriod, defaultId, defaultValue] = row.slice(-6);
    const column: TableColumn = { ...typedColumn(row), nullable: Boolean(nullable) };
    if (isIdentity) return { ...column, generated: 'identity' };
    if (isComputed || isPeriod) return { ...column, generated: 'computed' };
    if (column.dataType === 'rowversion') return { ...column, generated: 'rowversion' };
    return defaultId ? { ...column, defaultValue: String(defaultValue ?? UNREADABLE) } : column;
  });
}

export async function findObject(
  query: Query,
  name: ObjectName,
): Promise<Pick<Table, 'schema' | 'name' | 'kind'> | undefined> {
  const [found] = await query(
    `SELECT SCHEMA_NAME(schema_id), name, 'table' FROM sys.tables WHERE object_id = OBJECT_ID(@object)
     UNION ALL SELECT SCHEMA_NAME(schema_id), name, 'view' FROM sys.views WHERE object_id = OBJECT_ID(@object)`,
    objectId({ ...name, schema: name.schema || 'dbo' }),
  );
  return found && { schema: String(found[0]), name: String(found[1]), kind: found[2] === 'view' ? 'view' : 'table' };
}

export async function readTable(query: Query, name: ObjectName): Promise<Table | undefined> {
  const object = await findObject(query, name);
  if (!object) return undefined;
  const columns = await readColumns(query, object);
  const indexes = await readIndexes(query, object);
  const primary = indexes.find((index) => index.key === 'primaryKey');
  const columnsOf = (index: Index): TableColumn[] =>
    index.columns.flatMap((key) => columns.filter((column) => column.name === key));
  const key = primary ?? indexes.find((index) => index.unique && columnsOf(index).every((column) => !column.nullable));
  return {
    ...object,
    columns,
    primaryKey: primary?.columns ?? [],
    rowKey: key && object.kind === 'table' ? columnsOf(key) : [],
    indexes: indexes.map((index) => ({ name: index.name, columns: index.columns, unique: index.unique })),
  };
}
