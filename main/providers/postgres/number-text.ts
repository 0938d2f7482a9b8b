import type { NumberLayout } from '../../../shared/values/format';

/** `amount` is a numeric, which rounds half away from zero. */
export function numberText(amount: string, { places, least, isPercent, isGrouped }: NumberLayout): string {
  const scaled = isPercent ? `${amount} * 100` : amount;
  const text = `CAST(round(${scaled}, ${places ?? `greatest(${least}, min_scale(${scaled}))`}) AS text)`;
  return isGrouped ? String.raw`regexp_replace(${text}, '(?<![.]\d*)(\d)(?=(\d{3})+([.]|$))', '\1,', 'g')` : text;
}
