import type { NumberLayout } from '../../../../../shared/values/format';

/** `amount` is a numeric, which rounds half away from zero. A very large float keeps its exponent. */
export function numberText(
  amount: string,
  { places, least, isPercent, isGrouped, hasLakhs }: NumberLayout,
  isFloat: boolean,
): string {
  const scaled = isPercent ? `${amount} * 100` : amount;
  const text = `CAST(round(${scaled}, ${places ?? `greatest(${least}, min_scale(${scaled}))`}) AS text)`;
  const groups = hasLakhs ? String.raw`(\d\d)*\d{3}` : String.raw`(\d{3})+`;
  const grouped = isGrouped
    ? String.raw`regexp_replace(${text}, '(?<![.]\d*)(\d)(?=${groups}([.]|$))', '\1,', 'g')`
    : text;
  const isWrittenOut = isFloat ? `abs(${amount}) < 1e21` : `CAST(abs(${amount}) AS text) NOT IN ('NaN', 'Infinity')`;
  return `CASE WHEN ${isWrittenOut} THEN ${grouped} END`;
}
