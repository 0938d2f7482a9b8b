import { type ValueType, typeOfValue } from '../../../../../shared/values/value';
import type { BoundParameter } from '../../../seam/driver';
import { OID, withoutModifier } from '../sql/types';

const USUAL_TYPES: Partial<Record<ValueType, number>> = {
  boolean: OID.boolean,
  float: OID.double,
  decimal: OID.numeric,
  date: OID.date,
  time: OID.time,
  datetime: OID.timestamp,
  datetimeoffset: OID.timestamptz,
  guid: OID.uuid,
  binary: OID.bytea,
  xml: OID.xml,
};

/**
 * The type in which a parameter is sent. It has no modifier and is no cast, so the server refuses a value that is too
 * long instead of cutting it. Text and user-defined types are inferred from their place in the statement.
 */
export function parameterType(parameter: BoundParameter, builtIn: ReadonlyMap<string, number>): number {
  const { value, dataType } = parameter;
  const valueType = parameter.valueType === 'any' ? typeOfValue(value) : parameter.valueType;
  const named = builtIn.get(withoutModifier(dataType).toLowerCase());
  // The server would read the text of a money parameter by its locale.
  if (named !== undefined) return named === OID.money ? OID.numeric : named;
  if (valueType !== 'integer') return USUAL_TYPES[valueType] ?? OID.inferred;
  // As for a literal, since a function that takes an integer refuses a bigint.
  return typeof value === 'bigint' && BigInt.asIntN(32, value) !== value ? OID.bigint : OID.integer;
}
