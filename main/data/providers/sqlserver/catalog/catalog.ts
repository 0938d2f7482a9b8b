import type { ObjectKind, ObjectName, Relation, RoutineParameter } from '../../../../../shared/catalog';
import { groupBy } from '../../../../../shared/group-by';
import type { Value } from '../../../../../shared/values/value';
import type { Catalog } from '../../../seam/catalog';
import { readDefinition } from './definition';
import { readDesign } from './design';
import { TYPE_COLUMNS, objectId, readTable, typedColumn } from './table';

const KINDS: Record<string, ObjectKind> = { U: 'table', V: 'view', P: 'procedure', PC: 'procedure' };
const DELETE_ACTIONS: Relation['onDelete'][] = ['no action', 'cascade', 'set null', 'set default'];

function named(schema: Value | undefined, name: Value | undefined): ObjectName {
  return { schema: String(schema), name: String(name) };
}

export const catalog: Catalog = {
  table: readTable,
  design: readDesign,
  definition: readDefinition,

  async databases(query) {
    // Azure SQL Database, edition 5, cannot tell whether another database may be opened.
    const rows = await query(
      `SELECT name FROM sys.databases
       WHERE state = 0 AND (HAS_DBACCESS(name) = 1 OR CAST(SERVERPROPERTY('EngineEdition') AS int) = 5) ORDER BY name`,
    );
    return rows.map(([name]) => String(name));
  },

  async objects(query) {
    const rows = await query(
      `SELECT s.name, o.name, o.type FROM sys.objects o JOIN sys.schemas s ON s.schema_id = o.schema_id
       WHERE o.is_ms_shipped = 0 AND o.type IN ('U', 'V', 'P', 'PC', 'FN', 'FS', 'IF', 'TF', 'FT')
       ORDER BY s.name, o.name`,
    );
    return rows.map(([schema, name, type]) => ({
      ...named(schema, name),
      kind: KINDS[String(type).trim()] ?? 'function',
    }));
  },

  async relations(query) {
    const rows = await query(
      `SELECT k.object_id, k.name, k.delete_referential_action,
              SCHEMA_NAME(child.schema_id), child.name, COL_NAME(c.parent_object_id, c.parent_column_id),
              SCHEMA_NAME(parent.schema_id), parent.name, COL_NAME(c.referenced_object_id, c.referenced_column_id)
       FROM sys.foreign_keys k
       JOIN sys.foreign_key_columns c ON c.constraint_object_id = k.object_id
       JOIN sys.tables child ON child.object_id = k.parent_object_id
       JOIN sys.tables parent ON parent.object_id = k.referenced_object_id
       ORDER BY child.name, k.name, c.constraint_column_id`,
    );
    return groupBy(rows, ([id]) => id).map(([, parts]): Relation => {
      const [, name, onDelete, childSchema, child, , parentSchema, parent] = parts[0];
      return {
        name: String(name),
        child: named(childSchema, child),
        childColumns: parts.map((part) => String(part[5])),
        parent: named(parentSchema, parent),
        parentColumns: parts.map((part) => String(part[8])),
        onDelete: DELETE_ACTIONS[Number(onDelete)] ?? 'no action',
      };
    });
  },

  async columnLists(query) {
    const rows = await query(
      `SELECT o.object_id, SCHEMA_NAME(o.schema_id), o.name, c.name
       FROM (SELECT object_id, schema_id, name FROM sys.tables WHERE is_ms_shipped = 0
             UNION ALL SELECT object_id, schema_id, name FROM sys.views WHERE is_ms_shipped = 0) o
       JOIN sys.columns c ON c.object_id = o.object_id ORDER BY o.name, o.object_id, c.column_id`,
    );
    return groupBy(rows, ([id]) => id).map(([, parts]) => ({
      ...named(parts[0][1], parts[0][2]),
      columns: parts.map((part) => String(part[3])),
    }));
  },

  async parameters(query, routine) {
    const rows = await query(
      `SELECT ${TYPE_COLUMNS}, c.parameter_id, c.is_output
       FROM sys.all_parameters c WHERE c.object_id = OBJECT_ID(@object) ORDER BY c.parameter_id`,
      objectId(routine),
    );
    const parameters = rows.map((row): RoutineParameter => {
      const [position, isOutput] = row.slice(-2);
      const column = typedColumn(row);
      // A scalar function's result is its parameter 0. An OUTPUT parameter also takes a value.
      if (position === 0n) return { ...column, name: 'RETURN_VALUE', direction: 'returnValue' };
      return { ...column, name: column.name.replace(/^@/, ''), direction: isOutput ? 'inputOutput' : 'input' };
    });
    if (routine.kind !== 'procedure') return parameters;
    return [{ name: 'RETURN_VALUE', dataType: 'int', valueType: 'integer', direction: 'returnValue' }, ...parameters];
  },
};
