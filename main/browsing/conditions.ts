import type { Filter } from '../../shared/ipc/rows';
import { valueText } from '../../shared/values/text';
import type { Column, Value } from '../../shared/values/value';
import type { Bindings } from '../data/statement';
import type { Dialect } from '../providers/dialect';
import type { Term } from './formula';

const COMPARISONS = { equals: '=', notEquals: '<>', less: '<', atMost: '<=', greater: '>', atLeast: '>=' };

/** `[` is a wildcard in T-SQL, and escaping it does no harm elsewhere. */
function literalPattern(text: string): string {
  return text.replace(/[\\%_[]/g, '\\$&');
}

function likeSql({ expression, column }: Term, marker: string, dialect: Dialect): string {
  return dialect.like(dialect.asText(expression, column), marker);
}

/** The column's own type lets an index serve, but must not round, cut or recode what the user compares it with. */
function typeToCompare(column: Column, value: Value): Column {
  const { name, valueType, size = Infinity } = column;
  const mayChange =
    valueType === 'integer' ||
    valueType === 'decimal' ||
    (value instanceof Uint8Array && value.length > size) ||
    (valueType === 'text' && typeof value === 'string' && (value.length > size || /\P{ASCII}/u.test(value)));
  return mayChange ? { name, valueType, dataType: '' } : column;
}

function comparisonSql(term: Term, sign: string, marker: string, value: Value, dialect: Dialect): string {
  const { expression, column } = term;
  const own = dialect.compare?.(term, sign, marker, value);
  return own ?? `${dialect.comparable(expression, column)} ${sign} ${dialect.comparable(marker, column)}`;
}

export function nullableSql({ expression, column }: Term, dialect: Dialect): string {
  return dialect.nullable?.(expression, column) ?? expression;
}

export function filterSql({ operator, value }: Filter, term: Term, dialect: Dialect, bindings: Bindings): string {
  const isNull = `${nullableSql(term, dialect)} IS NULL`;
  const matches = (before: string, after: string): string =>
    likeSql(term, bindings.add(`${before}${literalPattern(value === null ? '' : valueText(value))}${after}`), dialect);
  switch (operator) {
    case 'isNull':
      return isNull;
    case 'isNotNull':
      return `${nullableSql(term, dialect)} IS NOT NULL`;
    case 'contains':
      return matches('%', '%');
    case 'notContains':
      return `${isNull} OR NOT (${matches('%', '%')})`;
    case 'startsWith':
      return matches('', '%');
    case 'endsWith':
      return matches('%', '');
    default: {
      const marker = bindings.add(value, typeToCompare(term.column, value));
      const comparison = comparisonSql(term, COMPARISONS[operator], marker, value, dialect);
      // To someone who knows no SQL, an empty cell is one that differs.
      return operator === 'notEquals' ? `${isNull} OR ${comparison}` : comparison;
    }
  }
}

/** Halves nest, because engines limit the depth of an expression and a plain chain of ORs is as deep as it is long. */
export function anyOf(conditions: string[]): string {
  if (conditions.length <= 1) return conditions[0] ?? '1 = 0';
  const half = conditions.length >> 1;
  return `(${anyOf(conditions.slice(0, half))}) OR (${anyOf(conditions.slice(half))})`;
}

export function findSql(text: string, terms: Term[], dialect: Dialect, bindings: Bindings): string {
  const marker = bindings.add(`%${literalPattern(text)}%`);
  const searched = terms.filter(({ column }) => column.valueType !== 'binary' && column.valueType !== 'rows');
  return anyOf(searched.map((term) => likeSql(term, marker, dialect)));
}

export function startsWithSql(text: string, terms: Term[], dialect: Dialect, bindings: Bindings): string {
  const joined = dialect.joinTexts(terms.map(({ expression, column }) => dialect.asText(expression, column)));
  return dialect.like(joined, bindings.add(`${literalPattern(text)}%`));
}

/** The rows with these keys. */
export function keysSql(keys: Term[], rows: Value[][], dialect: Dialect, bindings: Bindings): string {
  const [only] = keys;
  if (only && keys.length === 1 && !dialect.compare?.(only, '=', '', null)) {
    const markers = rows.map(([value = null]) => dialect.comparable(bindings.add(value, only.column), only.column));
    return `${dialect.comparable(only.expression, only.column)} IN (${markers.join(', ')})`;
  }
  const equals = (key: Term, value: Value = null): string =>
    comparisonSql(key, '=', bindings.add(value, key.column), value, dialect);
  return anyOf(rows.map((row) => keys.map((key, index) => equals(key, row[index])).join(' AND ')));
}

/** The rows whose key lies beyond one, written so that an index can seek to it. */
export function beyondKeySql(
  keys: Term[],
  row: Value[],
  sign: '>' | '<',
  dialect: Dialect,
  bindings: Bindings,
): string {
  return keys.reduceRight((rest, key, index) => {
    const value = row[index] ?? null;
    const marker = bindings.add(value, key.column);
    const beyond = comparisonSql(key, sign, marker, value, dialect);
    return rest === ''
      ? beyond
      : `${comparisonSql(key, `${sign}=`, marker, value, dialect)} AND (${beyond} OR ${rest})`;
  }, '');
}
