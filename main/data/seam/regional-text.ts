import type { Region } from '../../../shared/values/region';

// A region's marks can be written into SQL, since its schema allows only a few.

/** `digits` has a decimal point, and perhaps commas between its groups. */
export function regionalDigitsSql(digits: string, region: Region | undefined): string {
  if (!region || (region.decimal === '.' && region.group === ',')) return digits;
  const group = region.group.replace("'", "''");
  return `REPLACE(REPLACE(REPLACE(${digits}, ',', '_'), '.', '${region.decimal}'), '_', '${group}')`;
}

/** `iso` starts with a date. */
export function regionalDaySql(iso: string, { date }: Region): string {
  const places: Record<string, string> = { y: '1, 4', m: '6, 2', d: '9, 2' };
  const parts = date.match(/[dmy]|[^dmy]+/g) ?? [];
  return `CONCAT(${parts.map((part) => (part in places ? `SUBSTRING(${iso}, ${places[part]})` : `'${part}'`)).join(', ')})`;
}
