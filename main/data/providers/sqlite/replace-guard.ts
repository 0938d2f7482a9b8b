/**
 * ON CONFLICT REPLACE deletes the row that holds a key, and fires no trigger for that. `OR ABORT` would prevent it, but
 * would also override the conflict clauses in the table's triggers. So temporary triggers watch instead: one notes the
 * row that has the new key, and if the write then goes through and nothing has deleted or moved that row, another
 * raises the error that a plain key would have raised.
 */
import { groupBy } from '../../../../shared/group-by';
import { type TableDesign, columnOf, isKey } from '../../../../shared/table-design';
import type { Bracket } from '../../seam/writing';
import { dialect } from './sql/dialect';

type Key = { name: string; collation: string }[];

const { quote } = dialect;
const RIVALS = 'rowglass_rivals';

/** Only constraints can have a conflict clause, and those are on plain columns. */
function watchedKeys({ columns, constraints }: TableDesign): Key[] {
  const keys = constraints.filter(isKey);
  if (!keys.some(({ onConflict }) => onConflict === 'replace')) return [];
  return keys.map(({ parts }) =>
    parts.flatMap((part) =>
      columns
        .filter(({ name }) => name === columnOf(part))
        .map(({ name, collation = 'BINARY' }) => ({ name, collation: part.collation ?? collation })),
    ),
  );
}

function raise(kind: string, table: TableDesign, names: string[]): string {
  const message = `${kind} constraint failed: ${names.map((name) => `${table.name}.${name}`).join(', ')}`;
  return `SELECT RAISE(ABORT, '${message.replaceAll("'", "''")}')`;
}

/** By the moment at which they run. Keys are noted as text, led by their number. */
function keySteps(table: TableDesign, key: Key, number: number): Record<string, string> {
  const [taken, given, held] = ['new', 'old', 'rival'].map(
    (row) => `${number} || ${key.map(({ name }) => `',' || quote(${row}.${quote(name)})`).join(' || ')}`,
  );
  const collides = key.map(({ name, collation }) => `rival.${quote(name)} = new.${quote(name)} COLLATE ${collation}`);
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

export function replaceGuard(table: TableDesign): Bracket | undefined {
  const keys = watchedKeys(table);
  const nullSteps = table.columns
    .filter(({ notNull, identity }) => notNull?.onConflict === 'replace' && !identity)
    .map(({ name }) => `${raise('NOT NULL', table, [name])} WHERE new.${quote(name)} IS NULL`)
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
