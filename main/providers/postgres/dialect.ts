import type { Capabilities } from '../../../shared/catalog';
import type { Column } from '../../../shared/values/value';
import type { Dialect } from '../dialect';
import { withoutModifier } from './types';

export const capabilities: Capabilities = {
  defaultSchema: 'public',
  procedures: true,
  isolationLevels: ['read uncommitted', 'read committed', 'repeatable read', 'serializable'],
  interruptible: true,
  looseTypes: false,
  enforcesReadOnly: true,
  maxParameters: 65535,
  // A bytea arrives as one string of twice its length, and JavaScript's strings end near 512 million characters.
  maxValueSize: 250 * 1024 * 1024,
};

/** Types that are read as text and never long. Casting some of them would change how they are written. */
const SHORT = /^(character|bpchar|name|"char"|inet|cidr|macaddr8?|interval\b.*|time with time zone|bit|pg_lsn|tid)$/;
/** Besides the short ones, the types read as text that have an order of their own. An empty one is an expression's. */
const ORDERED = /^(|text|character varying|citext|jsonb|bit varying|(int[48]|num|ts|tstz|date)range)$/;

function isTextual({ valueType }: Column): boolean {
  return valueType === 'text' || valueType === 'json' || valueType === 'xml';
}

function asText(expression: string): string {
  return `CAST(${expression} AS text)`;
}

/** A float counts as the shortest decimal that reads back as it, which is what was typed. */
function asNumeric(expression: string, { valueType }: Column): string {
  return `CAST(${valueType === 'float' ? asText(expression) : expression} AS numeric)`;
}

export const dialect: Dialect = {
  quote: (name) => `"${name.replaceAll('"', '""')}"`,
  transaction: {
    begin: (isolation) => (isolation ? `BEGIN ISOLATION LEVEL ${isolation.toUpperCase()}` : 'BEGIN'),
    commit: 'COMMIT',
    rollback: 'ROLLBACK',
    save: (name) => `SAVEPOINT ${name}`,
    rollbackTo: (name) => `ROLLBACK TO SAVEPOINT ${name}`,
    release: (name) => `RELEASE SAVEPOINT ${name}`,
  },
  page: (order, offset, count) =>
    `${order.length > 0 ? `ORDER BY ${order.join(', ')} ` : ''}LIMIT ${count} OFFSET ${offset}`,
  selectFirst: (expression, rest) => `SELECT ${expression} ${rest} LIMIT 1`,
  count: (expression) => `count(${expression})`,
  comparable(expression, column) {
    const type = withoutModifier(column.dataType);
    // Money compares with nothing but money.
    if (column.valueType === 'decimal' && type !== 'numeric') return asNumeric(expression, column);
    // json, xml and point have no order and no equality, and a user's type may not have them.
    const isOrdered =
      !isTextual(column) || SHORT.test(type) || (ORDERED.test(type) && (type || column.valueType === 'text'));
    return isOrdered ? expression : asText(expression);
  },
  asText: (expression, column) => asText(column.valueType === 'decimal' ? asNumeric(expression, column) : expression),
  // ILIKE refuses a nondeterministic collation, and under "C" would know only the case of ASCII letters.
  like: (text, pattern) => `${text} COLLATE "default" ILIKE ${pattern}`,
  joinTexts: (texts) => `concat_ws(' ', ${texts.join(', ')})`,
  preview(expression, column, length) {
    if (column.valueType === 'binary') {
      const size = `octet_length(${expression})`;
      return { start: `substr(${expression}, 1, ${length})`, size: `CASE WHEN ${size} > ${length} THEN ${size} END` };
    }
    if (!isTextual(column) || (column.size ?? Infinity) <= length || SHORT.test(withoutModifier(column.dataType))) {
      return undefined;
    }
    const text = asText(expression);
    return {
      start: `substr(${text}, 1, ${length})`,
      size: `CASE WHEN length(substr(${text}, 1, ${length + 1})) > ${length} THEN length(${text}) END`,
    };
  },
  slice: (expression, _column, start, length) =>
    `substr(${expression}, CAST(${start} AS integer), CAST(${length} AS integer))`,
  daysBetween: (from, to) =>
    `CASE WHEN isfinite(${from}) AND isfinite(${to}) THEN CAST(${to} AS date) - CAST(${from} AS date) END`,
  product: (factors) => factors.map(({ expression, column }) => asNumeric(expression, column)).join(' * '),
  sum: (expression, column) => `sum(${asNumeric(expression, column)})`,
};
