/**
 * ON CONFLICT REPLACE deletes the row that holds a key, and fires no trigger for that. `OR ABORT` would prevent it, but
 * would also override the conflict clauses in the table's triggers. So temporary triggers watch instead: one notes the
 * row that has the new key, and if the write then goes through and nothing has deleted or moved that row, another
 * raises the error that a plain key would have raised.
 */
import type { Table } from '../../../../shared/catalog';
import { groupBy } from '../../../../shared/group-by';
import type { Query } from '../../seam/catalog';
import type { Bracket } from '../../seam/writing';
import type { TableRules } from './catalog/table-rules';
import { dialect } from './sql/dialect';

type Key = { name: string; collation: string }[];

const { quote } = dialect;
const RIVALS = 'rowglass_rivals';

/** Only constraints can have a conflict clause, and those are on plain columns. */
async function readKeys(query: Query, { name, columns }: Table): Promise<Key[]> {
  const rows = await query(
    `SELECT list.name, info.name, info.coll FROM pragma_index_list(@name) list, pragma_index_xinfo(list.name) info
     WHERE list.origin <> 'c' AND info.key ORDER BY list.seq, info.seqno`,
    { name },
  );
  const rowid = columns.filter(({ generated }) => generated === 'identity');
  return [
    ...rowid.map((column) => [{ name: column.name, collation: 'BINARY' }]),
    ...groupBy(rows, ([index]) => String(index)).map(([, parts]) =>
      parts.map(([, column, collation]) => ({ name: String(column), collation: String(collation) })),
    ),
  ];
}

function raise(kind: string, table: Table, names: string[]): string {
  const message = `${kind} constraint failed: ${names.map((name) => `${table.name}.${name}`).join(', ')}`;
  return `SELECT RAISE(ABORT, '${message.replaceAll("'", "''")}')`;
}

/** By the moment at which they run. Keys are noted as text, led by their number. */
function keySteps(table: Table, key: Key, number: number): Record<string, string> {
  const [taken, given, held] = ['new', 'old', 'rival'].map(
    (row) => `${number} || ${key.map(({ name }) => `',' || quote(${row}.${quote(name)})`).join(' || ')}`,
  );
  const collides = key.map(
    ({ name, collation }) => `rival.${quote(name)} = new.${quote(name)} COLLATE ${quote(collation)}`,
  );
  const note = `DELETE FROM ${RIVALS} WHERE taken = ${taken};
    INSERT INTO ${RIVALS} SELECT ${taken}, ${held} FROM main.${quote(table.name)} rival WHERE ${collides.join(' AND ')}`;
  const names = key.map(({ name }) => name);
  const refuse = `${raise('UNIQUE', table, names)} FROM ${RIVALS} WHERE taken = ${taken}`;
  const forget = `DELETE FROM ${RIVALS} WHERE held = ${given}`;
  return {
    'BEFORE INSERT': note,
    'BEFORE UPDATE': `${note} AND ${held} <> ${given}`,
    'AFTER INSERT': refuse,
    'AFTER UPDATE': `${refuse}; ${forget} AND held <> ${taken}`,
    'AFTER DELETE': forget,
  };
}

export async function replaceGuard(query: Query, table: Table, rules: TableRules): Promise<Bracket | undefined> {
  const keys = rules.replacesRows ? await readKeys(query, table) : [];
  const numbered = table.columns.find(({ generated }) => generated === 'identity')?.name;
  const nullSteps = rules.replacingNull
    .filter((name) => name !== numbered)
    .map((name) => `${raise('NOT NULL', table, [name])} WHERE new.${quote(name)} IS NULL`)
    .map((step) => ({ 'BEFORE INSERT': step, 'BEFORE UPDATE': step }));
  const steps = [...nullSteps, ...keys.map((key, number) => keySteps(table, key, number))].flatMap(Object.entries);
  if (steps.length === 0) return undefined;
  const triggers = groupBy(steps, ([moment]) => moment).map(([moment, parts]) => ({
    name: quote(`rowglass ${moment}`),
    rest: `${moment} ON main.${quote(table.name)} BEGIN ${parts.map(([, step]) => `${step};`).join('\n')} END`,
  }));
  return {
    before: [
      `CREATE TEMP TABLE ${RIVALS} (taken, held)`,
      `CREATE INDEX temp.${RIVALS}_taken ON ${RIVALS} (taken)`,
      ...triggers.map(({ name, rest }) => `CREATE TEMP TRIGGER ${name} ${rest}`),
    ].join(';\n'),
    after: [...triggers.map(({ name }) => `DROP TRIGGER temp.${name}`), `DROP TABLE temp.${RIVALS}`].join(';\n'),
  };
}
