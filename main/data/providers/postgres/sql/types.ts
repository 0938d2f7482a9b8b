import type { Column, ValueType } from '../../../../../shared/values/value';

/** The numbers of built-in types, which are the same on every server. */
export const OID = {
  /** In a parameter: let the server infer the type, as it does for a quoted literal. */
  inferred: 0,
  boolean: 16,
  bytea: 17,
  bigint: 20,
  smallint: 21,
  integer: 23,
  text: 25,
  oid: 26,
  json: 114,
  xml: 142,
  real: 700,
  double: 701,
  money: 790,
  character: 1042,
  varchar: 1043,
  date: 1082,
  time: 1083,
  timestamp: 1114,
  timestamptz: 1184,
  numeric: 1700,
  refcursor: 1790,
  void: 2278,
  uuid: 2950,
  jsonb: 3802,
  firstUserDefined: 16384,
} as const;

/** Every other type is read and written as its text. */
const VALUE_TYPES = new Map<number, ValueType>([
  [OID.boolean, 'boolean'],
  [OID.bytea, 'binary'],
  [OID.bigint, 'integer'],
  [OID.smallint, 'integer'],
  [OID.integer, 'integer'],
  [OID.oid, 'integer'],
  [OID.json, 'json'],
  [OID.jsonb, 'json'],
  [OID.xml, 'xml'],
  [OID.real, 'float'],
  [OID.double, 'float'],
  [OID.money, 'decimal'],
  [OID.numeric, 'decimal'],
  [OID.date, 'date'],
  [OID.time, 'time'],
  [OID.timestamp, 'datetime'],
  [OID.timestamptz, 'datetimeoffset'],
  [OID.uuid, 'guid'],
]);

/** The server adds the length of a header to the modifier of a type whose values vary in size. */
const HEADER = 4;

function readModifier(oid: number, modifier: number): Pick<Column, 'size' | 'precision' | 'scale'> {
  if (modifier < 0) return {};
  if (oid === OID.character || oid === OID.varchar) return { size: modifier - HEADER };
  if (oid === OID.time || oid === OID.timestamp || oid === OID.timestamptz) return { scale: modifier };
  if (oid !== OID.numeric) return {};
  // The scale is a signed number of 11 bits, and a negative one rounds to tens or hundreds.
  const scale = ((modifier - HEADER) << 21) >> 21;
  return { precision: ((modifier - HEADER) >> 16) - Math.min(scale, 0), scale: Math.max(scale, 0) };
}

/** For a domain, `oid` and `modifier` are those of its base type. */
export function describeColumn(name: string, dataType: string, oid: number, modifier: number): Column {
  return { name, dataType, valueType: VALUE_TYPES.get(oid) ?? 'text', ...readModifier(oid, modifier) };
}

/** A result names a type by its number alone, so the modifier is put back where `format_type` would write it. */
export function describeResultColumn(name: string, typeName: string, oid: number, modifier: number): Column {
  const column = describeColumn(name, typeName, oid, modifier);
  const figures = [column.size, column.precision, column.scale].filter((figure) => figure !== undefined);
  if (/(^|\.)citext$/.test(typeName)) return { ...column, ignores: ['case'] };
  if (figures.length === 0) return column;
  return { ...column, dataType: typeName.replace(/(?= with)|$/, `(${figures.join(',')})`) };
}

/** The bare name of the type whose operators and functions a column's values have. */
export function baseName({ baseType, dataType }: Column): string {
  return withoutModifier(baseType ?? dataType);
}

/** `character varying(40)` gives `character varying`. */
export function withoutModifier(dataType: string): string {
  return dataType.replace(/\s*\([\d\s,-]*\)/, '');
}
