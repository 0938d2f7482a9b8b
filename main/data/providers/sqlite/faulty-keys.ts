/**
 * SQLite accepts a foreign key that it cannot check, such as `REFERENCES t(rowid)`, and then refuses the writes that
 * touch it. Keys can only be switched off all together, so temporary triggers then do the work of the sound ones.
 */
import { type ErrorData, RowglassError } from '../../../../shared/errors';
import { groupBy } from '../../../../shared/group-by';
import type { Query } from '../../seam/catalog';
import type { FaultyKeys } from '../../seam/writing';
import { dialect } from './sql/dialect';

interface ForeignKey {
  child: string;
  parent: string;
  /** `to` is empty where the parent has no such column; `written` is how the key names it, if it does. */
  columns: { from: string; to: string; written: string; fallback: string }[];
  actions: { DELETE: string; UPDATE: string };
  fault: string | undefined;
}

const { quote } = dialect;

const KEYS = `WITH tables AS MATERIALIZED (SELECT name FROM sqlite_schema WHERE type = 'table' AND rootpage > 0)
  SELECT child.name, link.id, link."table", parent.name, link."from", coalesce(link."to", ''),
         (SELECT name FROM pragma_table_xinfo(parent.name)
          WHERE CASE WHEN link."to" IS NULL THEN pk = link.seq + 1 ELSE name = link."to" COLLATE NOCASE END),
         (SELECT dflt_value FROM pragma_table_xinfo(child.name) WHERE name = link."from"), link.on_delete, link.on_update,
         (SELECT json_group_array(json(names)) FROM (
            SELECT json_group_array(name) AS names FROM pragma_table_xinfo(parent.name) WHERE pk
            UNION ALL SELECT (SELECT json_group_array(name) FROM pragma_index_info(list.name))
            FROM pragma_index_list(parent.name) list WHERE list."unique" AND NOT list.partial))
  FROM tables child JOIN pragma_foreign_key_list(child.name) link
  LEFT JOIN tables parent ON parent.name = link."table" COLLATE NOCASE ORDER BY 1, 2, link.seq`;

function faultOf(parent: string, columns: ForeignKey['columns'], uniques: string[][]): string | undefined {
  const missing = columns.find(({ to }) => to === '');
  if (missing?.written) return `${parent} declares no column ${missing.written}`;
  const isImplied = columns.every(({ written }) => written === '');
  const fits = (names: string[]): boolean =>
    names.length === columns.length && columns.every(({ to }) => names.includes(to));
  if (isImplied) return fits(uniques[0] ?? []) ? undefined : `${parent} has no primary key that matches it`;
  return uniques.some(fits) ? undefined : `that is neither the primary key of ${parent} nor unique`;
}

/** All keys of the database, and those that the error is about. */
async function readKeys(query: Query, { message }: ErrorData): Promise<{ keys: ForeignKey[]; blamed: ForeignKey[] }> {
  const keys = groupBy(await query(KEYS), ([child, id]) => `${id} ${child}`).map(([, parts]): ForeignKey => {
    const [child, , named, found, , , , , onDelete, onUpdate, uniques] = parts[0];
    const parent = String(found ?? named);
    const columns = parts.map(([, , , , from, written, to, fallback]) => ({
      from: String(from),
      to: String(to ?? ''),
      written: String(written),
      fallback: String(fallback ?? 'NULL'),
    }));
    const fault = found
      ? faultOf(parent, columns, JSON.parse(String(uniques)) as string[][])
      : `there is no table ${parent}`;
    return {
      child: String(child),
      parent,
      columns,
      actions: { DELETE: String(onDelete), UPDATE: String(onUpdate) },
      fault,
    };
  });
  const isNamed = ({ child, parent }: ForeignKey): boolean =>
    [`foreign key mismatch - ${quote(child)} referencing ${quote(parent)}`, `no such table: main.${parent}`].some(
      (text) => text.toLowerCase() === message.toLowerCase(),
    );
  const named = keys.filter(isNamed);
  // The one other cause, which no pragma shows.
  if (named.every(({ fault }) => !fault))
    for (const key of named) key.fault = `the unique index of ${key.parent} has another collation than its column`;
  return { keys, blamed: named.filter(({ fault }) => fault) };
}

function describe({ child, parent, columns }: ForeignKey): string {
  const written = columns.flatMap((column) => column.written || []).join(', ');
  return `${child} (${columns.map(({ from }) => from).join(', ')}) → ${parent}${written && ` (${written})`}`;
}

function actionSql({ child, columns, actions }: ForeignKey, event: 'DELETE' | 'UPDATE'): string {
  const action = actions[event];
  const where = `WHERE ${columns.map(({ from, to }) => `old.${quote(to)} = ${quote(from)}`).join(' AND ')};`;
  if (action === 'NO ACTION' || action === 'RESTRICT') return '';
  if (action === 'CASCADE' && event === 'DELETE') return `DELETE FROM ${quote(child)} ${where}`;
  const assignments = columns.map(({ from, to, fallback }) => {
    const value = action === 'CASCADE' ? `new.${quote(to)}` : action === 'SET NULL' ? 'NULL' : `(${fallback})`;
    return `${quote(from)} = ${value}`;
  });
  return `UPDATE ${quote(child)} SET ${assignments.join(', ')} ${where}`;
}

/** Triggers carry out a key's actions and note the values that come or go. `orphan` finds one that lacks its parent. */
function standIn(key: ForeignKey, number: number): { statements: string[]; orphan: string } {
  const { child, parent, columns } = key;
  const log = `rowglass_touched_${number}`;
  const note = (row: string, side: 'from' | 'to'): string =>
    `INSERT INTO ${log} VALUES (${columns.map((column) => `${row}.${quote(column[side])}`).join(', ')});`;
  const changed = (side: 'from' | 'to'): string =>
    `WHEN ${columns.map((column) => `old.${quote(column[side])} IS NOT new.${quote(column[side])}`).join(' OR ')}`;
  const triggers = [
    `INSERT ON main.${quote(child)} BEGIN ${note('new', 'from')}`,
    `UPDATE ON main.${quote(child)} ${changed('from')} BEGIN ${note('new', 'from')}`,
    `DELETE ON main.${quote(parent)} BEGIN ${note('old', 'to')} ${actionSql(key, 'DELETE')}`,
    `UPDATE ON main.${quote(parent)} ${changed('to')} BEGIN ${note('old', 'to')} ${actionSql(key, 'UPDATE')}`,
  ];
  const referring = columns.map(({ from }) => `c.${quote(from)}`).join(', ');
  const matches = columns.map(({ from, to }) => `p.${quote(to)} = +c.${quote(from)}`).join(' AND ');
  return {
    statements: [
      `CREATE TEMP TABLE ${log} AS SELECT ${referring} FROM main.${quote(child)} c WHERE 0`,
      ...triggers.map((trigger, place) => `CREATE TEMP TRIGGER ${log}_${place} AFTER ${trigger} END`),
    ],
    orphan: `SELECT ${referring} FROM main.${quote(child)} c WHERE EXISTS (SELECT 1 FROM ${log})
      AND (${columns.map(({ from }) => `c.${quote(from)} COLLATE NOCASE`).join(', ')}) IN (SELECT * FROM ${log})
      AND NOT EXISTS (SELECT 1 FROM main.${quote(parent)} p WHERE ${matches}) LIMIT 1`,
  };
}

export const faultyKeys: FaultyKeys = {
  async explain(query, error) {
    if (!/^(foreign key mismatch|no such table: main\.)/.test(error.message)) return undefined;
    const { blamed } = await readKeys(query, error);
    const faults = blamed.map((key) => `The foreign key ${describe(key)} cannot be checked, because ${key.fault}.`);
    return faults.join(' ') || undefined;
  },

  async suspend(query, error) {
    const sound = (await readKeys(query, error)).keys.filter(({ fault }) => !fault);
    const standIns = sound.map((key, number) => ({ key, ...standIn(key, number) }));
    await query(['PRAGMA foreign_keys = OFF', ...standIns.flatMap(({ statements }) => statements)].join(';\n'));
    return async () => {
      for (const { key, orphan } of standIns) {
        const [values] = await query(orphan);
        if (!values) continue;
        const message = `A row of ${key.child} would refer to ${values.join(', ')}, which would not exist in ${key.parent}.`;
        throw new RowglassError('engine', message, { code: 'SQLITE_CONSTRAINT_FOREIGNKEY' });
      }
    };
  },
};
