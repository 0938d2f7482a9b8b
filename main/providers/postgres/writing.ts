import { toHex, valueText } from '../../../shared/values/text';
import type { Column, ValueType } from '../../../shared/values/value';
import { quoteObject } from '../dialect';
import type { Violation, Writing } from '../writing';
import { dialect } from './dialect';

const VIOLATIONS: Record<string, Violation['kind']> = {
  '23001': 'foreignKey',
  '23502': 'notNull',
  '23503': 'foreignKey',
  '23505': 'unique',
  '23514': 'check',
};

const RANGES: Record<string, [string, string]> = {
  smallint: ['-32768', '32767'],
  integer: ['-2147483648', '2147483647'],
  bigint: ['-9223372036854775808', '9223372036854775807'],
  oid: ['0', '4294967295'],
  money: ['-92233720368547758.08', '92233720368547758.07'],
};

const COLUMN_TYPES: Record<ValueType, string> = {
  boolean: 'boolean',
  integer: 'bigint',
  float: 'double precision',
  decimal: 'numeric',
  text: 'text',
  date: 'date',
  time: 'time',
  datetime: 'timestamp',
  // A timestamptz would keep the moment and lose the offset.
  datetimeoffset: 'text',
  guid: 'uuid',
  binary: 'bytea',
  xml: 'text',
  // Not jsonb, which reorders and respells a document.
  json: 'json',
  rows: 'bytea',
  any: 'text',
};

/** A column that is GENERATED ALWAYS refuses a value without it. */
const OVERRIDING = 'OVERRIDING SYSTEM VALUE';
const MOST_FRACTION_DIGITS = 6;
const MOST_DECLARED_DIGITS = 1000;

/** With `E`, a backslash means the same whatever `standard_conforming_strings` is. */
function quoteText(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes('\\') ? `E${quoted.replaceAll('\\', '\\\\')}` : quoted;
}

function columnType({ valueType, precision, scale = 0 }: Column): string {
  if ((valueType === 'time' || valueType === 'datetime') && scale > MOST_FRACTION_DIGITS) return 'text';
  const isDeclared = valueType === 'decimal' && precision !== undefined && precision <= MOST_DECLARED_DIGITS;
  return isDeclared ? `numeric(${precision},${scale})` : COLUMN_TYPES[valueType];
}

export const writing: Writing = {
  insert(table, columns, values) {
    const row =
      columns.length > 0
        ? `(${columns.map(dialect.quote).join(', ')}) ${OVERRIDING} VALUES (${values.join(', ')})`
        : 'DEFAULT VALUES';
    const key = table.rowKey.map((column) => dialect.quote(column.name)).join(', ');
    return `INSERT INTO ${quoteObject(dialect, table)} ${row} RETURNING ${key || '1'}`;
  },

  counted: (statement) => `WITH changed AS (${statement} RETURNING 1) SELECT count(*) FROM changed`,

  /** A sequence does not notice explicit values, and would later give them out again. */
  explicitIdentity(table) {
    const name = quoteObject(dialect, table);
    const advances = table.columns
      .filter(({ generated }) => generated === 'identity')
      .map(
        (column) => `SELECT setval(counter, highest)
          FROM (SELECT CAST(pg_get_serial_sequence(${quoteText(name)}, ${quoteText(column.name)}) AS regclass) AS counter,
                       max(${dialect.quote(column.name)}) AS highest FROM ${name}) latest
          WHERE CASE WHEN has_sequence_privilege(counter, 'UPDATE') AND has_sequence_privilege(counter, 'SELECT, USAGE')
                THEN highest > coalesce(pg_sequence_last_value(counter), 0) END`,
      );
    return advances.length > 0 ? { clause: OVERRIDING, after: advances.join(';\n') } : {};
  },

  violation({ code = '', message, constraint }) {
    const kind = VIOLATIONS[code];
    if (!kind) return undefined;
    const key = /^Key \((.+?)\)=\(/m.exec(message)?.[1]?.match(/"(?:[^"]|"")+"|[^,\s][^,]*/g);
    const unquoted = key?.map((name) => name.replace(/^"(.*)"$/s, (_, inner: string) => inner.replaceAll('""', '"')));
    const empty = /^null value in column "(.+?)" (of relation|violates)/.exec(message)?.slice(1, 2);
    const columns = kind === 'notNull' ? empty : unquoted;
    return { kind, ...(constraint !== undefined && { constraint }), ...(columns && { columns }) };
  },

  range({ dataType }) {
    const [minimum, maximum] = RANGES[dataType] ?? [];
    return minimum && maximum ? { minimum, maximum } : undefined;
  },

  limits: ({ dataType }) => ({ fractionDigits: MOST_FRACTION_DIGITS, singleFloat: dataType === 'real' }),

  // Both are cut to their length in bytes.
  mayAlter: (_text, { dataType }) => dataType === 'name' || dataType === '"char"',

  rowLocks: {
    // Unlike FOR UPDATE, it does not wait for those who only add children to the row.
    select: (list, from, where) => `SELECT ${list} ${from} WHERE ${where} FOR NO KEY UPDATE`,
    limitWait: (milliseconds) => `SET LOCAL lock_timeout = ${milliseconds}`,
    isWaitOver: ({ code }) => code === '55P03',
  },

  literal(value, { valueType }) {
    if (value === null) return 'NULL';
    if (value instanceof Uint8Array) return `decode('${toHex(value)}', 'hex')`;
    if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
    const text = valueText(value);
    const isNumeral = (typeof value !== 'string' || valueType === 'decimal') && /^(?!-0$)-?\d[\d.e+-]*$/.test(text);
    return isNumeral ? text : quoteText(text);
  },

  columnType,
};
