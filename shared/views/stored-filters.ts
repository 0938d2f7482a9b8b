import { misuse } from '../errors';
import type { ByName, Filter } from '../filters';
import { toHex, valueText } from '../values/text';
import type { Value } from '../values/value';

/** A value in JSON. What a JSON number or string would change, or leave in doubt, is text under the name of its type. */
export type StoredValue = null | boolean | string | number | { integer: string } | { float: string } | { hex: string };

/** A filter that names its columns, with stored values. */
export interface StoredFilter {
  operator: string;
  filters?: StoredFilter[];
}

export function storeValue(value: Value): StoredValue {
  if (value instanceof Uint8Array) return { hex: toHex(value) };
  if (typeof value === 'bigint')
    return Number.isSafeInteger(Number(value)) ? Number(value) : { integer: String(value) };
  if (typeof value !== 'number') return value;
  return Number.isFinite(value) && !Number.isInteger(value) ? value : { float: valueText(value) };
}

export function restoreValue(stored: unknown): Value {
  if (stored === null || typeof stored === 'string' || typeof stored === 'boolean') return stored;
  if (typeof stored === 'number') {
    if (Number.isSafeInteger(stored)) return BigInt(stored);
    if (Number.isFinite(stored) && !Number.isInteger(stored)) return stored;
    throw misuse('A number this large loses digits in JSON. Write it as {"integer": "…"} or {"float": "…"}.');
  }
  const [[type, text] = [], ...others] = Object.entries(stored ?? {});
  if (typeof text === 'string' && others.length === 0) {
    if (type === 'integer' && /^-?\d{1,1000}$/.test(text)) return BigInt(text);
    if (type === 'float' && /^(NaN|-?(Infinity|\d+(\.\d+)?(e[+-]?\d+)?))$/.test(text)) return Number(text);
    if (type === 'hex' && text.length % 2 === 0 && !/[^\da-f]/i.test(text))
      return Uint8Array.from(text.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  }
  throw misuse(
    'A value must be a text, a number, true, false, null, {"integer": "…"}, {"float": "…"} or {"hex": "…"}.',
  );
}

/** Whatever does not have the shape of a list of filters is left for the schema to refuse. */
function mapValues(filters: unknown, map: (value: never) => unknown): unknown {
  if (!Array.isArray(filters)) return filters;
  return filters.map((filter: unknown) => {
    if (typeof filter !== 'object' || filter === null) return filter;
    const members = Object.entries(filter).map(([key, member]: [string, unknown]) => {
      if (key === 'filters') return [key, mapValues(member, map)];
      if (key === 'values' && Array.isArray(member)) return [key, member.map((value) => map(value as never))];
      return [key, key === 'value' || key === 'upper' ? map(member as never) : member];
    });
    return Object.fromEntries(members) as unknown;
  });
}

export function storeFilters(filters: Filter<ByName>[]): StoredFilter[] {
  return mapValues(filters, storeValue) as StoredFilter[];
}

export function restoreFilters(filters: StoredFilter[]): Filter<ByName>[] {
  return mapValues(filters, restoreValue) as Filter<ByName>[];
}
