import { unquoted } from '../../../../shared/sql/names';
import type { CheckDesign } from '../../../../shared/table-design';
import { hasStrayBytes, textToBytes } from '../../../../shared/values/stray-bytes';
import { toHex } from '../../../../shared/values/text';
import type { Column, ValueType } from '../../../../shared/values/value';
import { quoteObject } from '../../seam/dialect';
import type { Violation, Writing } from '../../seam/writing';
import { readDesign } from './catalog/design';
import { conversionsOf } from './conversions';
import { faultyKeys } from './faulty-keys';
import { replaceGuard } from './replace-guard';
import { ddl } from './sql/ddl';
import { dialect } from './sql/dialect';
import { tokensOf } from './sql/schema-text';
import { EXACT_DECIMAL, isExactDecimal } from './sql/values';

const VIOLATIONS: Record<string, Violation['kind']> = {
  SQLITE_CONSTRAINT_FOREIGNKEY: 'foreignKey',
  SQLITE_CONSTRAINT_UNIQUE: 'unique',
  SQLITE_CONSTRAINT_PRIMARYKEY: 'unique',
  SQLITE_CONSTRAINT_ROWID: 'unique',
  SQLITE_CONSTRAINT_NOTNULL: 'notNull',
  SQLITE_CONSTRAINT_CHECK: 'check',
};

/** The guard against REPLACE raises its errors from a trigger, in SQLite's own words. */
const GUARDED: Record<string, Violation['kind']> = { UNIQUE: 'unique', 'NOT NULL': 'notNull' };

const COLUMN_TYPES: Record<Exclude<ValueType, 'decimal'>, string> = {
  boolean: 'BOOLEAN',
  integer: 'INTEGER',
  float: 'REAL',
  text: 'TEXT',
  date: 'DATE',
  time: 'TIME',
  datetime: 'DATETIME',
  datetimeoffset: 'DATETIMEOFFSET',
  guid: 'GUID',
  binary: 'BLOB',
  // TEXT in the name keeps a document such as `1.50` from becoming a number.
  xml: 'XML_TEXT',
  json: 'JSON_TEXT',
  rows: 'BLOB',
  any: '',
};

function decimalType({ precision, scale = 0 }: Column): string {
  if (precision === undefined) return EXACT_DECIMAL;
  return `${precision <= 15 ? 'DECIMAL' : EXACT_DECIMAL}(${precision},${scale})`;
}

function floatLiteral(value: number): string {
  if (Number.isNaN(value)) return 'NULL';
  if (!Number.isFinite(value)) return value > 0 ? '9e999' : '-9e999';
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

/** SQLite's error calls an unnamed check by its text, comments included, or by its first token if that is in quotes. */
function isCalled({ name, condition }: CheckDesign, called: string): boolean {
  if (name !== undefined) return name === called;
  const [first] = tokensOf(condition);
  const bare = (sql: string): string => JSON.stringify(tokensOf(sql).map(({ text }) => text));
  return (
    bare(condition) === bare(called) || (first !== undefined && first.text !== called && unquoted(first) === called)
  );
}

export const writing: Writing = {
  insert(table, columns, values) {
    const row =
      columns.length > 0
        ? `(${columns.map(dialect.quote).join(', ')}) VALUES (${values.join(', ')})`
        : 'DEFAULT VALUES';
    const key = table.rowKey.map((column) => dialect.quote(column.name)).join(', ');
    return `INSERT INTO ${quoteObject(dialect, table)} ${row}${key && ` RETURNING ${key}`}`;
  },

  async inspect(query, table) {
    const design = await readDesign(query, table);
    const conversions = conversionsOf(query, table, design?.options?.isStrict === true);
    return { conversions, guard: design && replaceGuard(design) };
  },

  async checkRule(query, table, constraint) {
    const { constraints = [] } = (await readDesign(query, table)) ?? {};
    const conditions = constraints.flatMap((check) => {
      if (check.kind !== 'check' || !isCalled(check, constraint)) return [];
      return check.name === undefined && constraint.includes(check.condition) ? constraint : check.condition;
    });
    if (conditions.length === 0) return undefined;
    return { condition: conditions.length > 1 ? `(${conditions.join(') AND (')})` : conditions.join() };
  },

  ddl,
  faultyKeys,

  lacksResources: ({ code = '' }) => /^SQLITE_(FULL|IOERR)/.test(code),
  violation({ code = '', message }) {
    const kind =
      code === 'SQLITE_CONSTRAINT_TRIGGER' ? GUARDED[message.split(' constraint')[0] ?? ''] : VIOLATIONS[code];
    const subject = /constraint failed: (.+)$/s.exec(message)?.[1];
    if (!kind || subject === undefined) return kind && { kind };
    if (kind === 'check') return { kind, constraint: subject };
    return { kind, columns: subject.split(', ').map((column) => column.slice(column.indexOf('.') + 1)) };
  },

  range: ({ valueType }) =>
    valueType === 'integer' ? { minimum: '-9223372036854775808', maximum: '9223372036854775807' } : undefined,

  // A NaN would be stored as NULL.
  limits: (column) => ({ refuses: 'NaN', ...(!isExactDecimal(column) && { significantDigits: 15 }) }),

  literal(value) {
    if (value === null) return 'NULL';
    if (value instanceof Uint8Array) return `X'${toHex(value)}'`;
    if (typeof value === 'string' && hasStrayBytes(value)) return `CAST(X'${toHex(textToBytes(value))}' AS TEXT)`;
    if (typeof value === 'string') return `'${value.replaceAll("'", "''").replaceAll('\0', "' || char(0) || '")}'`;
    return typeof value === 'number' ? floatLiteral(value) : String(BigInt(value));
  },

  columnType: (column) => (column.valueType === 'decimal' ? decimalType(column) : COLUMN_TYPES[column.valueType]),
};
