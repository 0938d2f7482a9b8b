import { MOST_PLACES, type NumberLayout } from '../../../../../shared/values/format';

/** With 19 whole digits, and room to multiply by 100, this is all that a decimal holds. */
const MOST_SCALE = 15;

/** Commas go between all the groups of a padded field, and those among the padding are taken out again. */
function grouped(digits: string, hasLakhs: boolean = false): string {
  const padded = `RIGHT(SPACE(21) + ${digits}, 21)`;
  const places = hasLakhs ? [19, 17, 15, 13, 11, 9, 7, 5, 3] : [19, 16, 13, 10, 7, 4];
  const withCommas = places.reduce((inner, at) => `STUFF(${inner}, ${at}, 0, N',')`, padded);
  return `LTRIM(REPLACE(${withCommas}, N' ,', N' '))`;
}

/** Not FORMAT, which is slow and needs the CLR. ROUND rounds half away from zero. */
export function numberText(
  amount: string,
  { places, least, isPercent, isGrouped, hasLakhs }: NumberLayout,
  scale: number = 0,
): string {
  const digits = places ?? Math.max(least, MOST_PLACES, Math.min(scale, MOST_SCALE));
  // Through more places first, so that the float 1.005 is rounded as it reads.
  const kept = Math.max(MOST_PLACES + 2, Math.min(scale, MOST_SCALE));
  const exact = `CAST(${amount} AS decimal(${19 + kept}, ${kept}))${isPercent ? ' * 100' : ''}`;
  const rounded = `ROUND(${exact}, ${digits})`;
  const text = `CAST(${rounded} AS nvarchar(60))`;
  const signed = `LEFT(${text}, CHARINDEX(N'.', ${text} + N'.') - 1)`;
  const whole = isGrouped
    ? `CASE WHEN ${rounded} < 0 THEN N'-' ELSE N'' END + ${grouped(`REPLACE(${signed}, N'-', N'')`, hasLakhs)}`
    : signed;
  const fraction = `SUBSTRING(${text}, CHARINDEX(N'.', ${text} + N'.'), ${digits && digits + 1})`;
  const spare = `REPLACE(RTRIM(REPLACE(SUBSTRING(${fraction}, ${least + 2}, 40), N'0', N' ')), N' ', N'0')`;
  const trimmed = `COALESCE(NULLIF(LEFT(${fraction}, ${least + 1}) + ${spare}, N'.'), N'')`;
  return `CASE WHEN ${amount} > -1e19 AND ${amount} < 1e19 THEN ${whole} + ${places === undefined ? trimmed : fraction} END`;
}
