import type { DecimalMark } from '../../../shared/transfer/import-choices';
import type { Column, ValueType } from '../../../shared/values/value';
import type { Digits, Profile } from './profile';

/** Digits under such a heading are no quantity: version 1.10 is not 1.1. */
const CODE_NAME = /(?<![a-z])(version|zip|zip ?code|postal ?code|post ?code|(tele)?phone|fax|isbn)$/i;
/** Shorter hexadecimal is more likely a colour, an address or a hash that is meant to be read. */
const SHORTEST_BINARY = 100;
const FLOAT_DIGITS = 15;
const DECIMAL_DIGITS = 38;

function numberType({ whole, scale, hasExponent, exceedsInteger, exceedsFloat }: Digits): ValueType {
  if (hasExponent) return exceedsFloat ? 'text' : 'float';
  if (scale === 0) return exceedsInteger ? 'text' : 'integer';
  if (whole + scale > FLOAT_DIGITS && !exceedsFloat) return 'float';
  return whole + scale > DECIMAL_DIGITS ? 'text' : 'decimal';
}

/** The type that a column's values would have, were it not for strays, codes and contradictions. */
export function likelyType(profile: Profile, mark: DecimalMark): ValueType {
  const kinds = [...profile.kinds].sort();
  const [kind = 'text'] = kinds;
  if (kinds.join() === 'date,datetime') return 'datetime';
  // No engine's time holds 36:00, and text neither sorts nor adds up.
  if (kind === 'duration')
    return /^duration(,time)?$/.test(kinds.join()) && !profile.text ? numberType(profile.digits[mark]) : 'text';
  if (kinds.length > 1 || (kind === 'binary' && profile.longest < SHORTEST_BINARY)) return 'text';
  return kind === 'number' ? numberType(profile.digits[mark]) : kind;
}

/** A type that holds every value of the column without loss, and keeps different values different. */
export function inferType(name: string, profile: Profile, mark: DecimalMark): ValueType {
  const { strays, code, twins, marks, orders, kinds, hasMarkedCell, marksTypes } = profile;
  if (strays.size > 0 || code || twins || marks.contradiction || orders.contradiction) return 'text';
  // A file that has both NULL and the empty string means them to differ.
  if (profile.hasNull && profile.hasBlank && !marksTypes) return 'text';
  const isMeantAsText = profile.text || (!hasMarkedCell && (marksTypes || CODE_NAME.test(name.replaceAll('_', ' '))));
  if (isMeantAsText && (kinds.has('number') || kinds.has('boolean'))) return 'text';
  return likelyType(profile, mark);
}

/** A new column of this type, with room for the values and for later ones like them. */
export function describeColumn(name: string, valueType: ValueType, profile: Profile, mark: DecimalMark): Column {
  const column: Column = { name, valueType, dataType: '' };
  const { whole, scale, hasExponent } = profile.digits[mark];
  if (valueType === 'decimal') {
    const precision = [FLOAT_DIGITS, DECIMAL_DIGITS].find((digits) => whole + scale <= digits);
    return precision && !hasExponent ? { ...column, precision, scale } : column;
  }
  if (valueType === 'text') return { ...column, size: [255, 4000].find((size) => profile.longest <= size) };
  const hasTime = valueType === 'time' || valueType === 'datetime' || valueType === 'datetimeoffset';
  return hasTime ? { ...column, scale: profile.secondDigits } : column;
}
