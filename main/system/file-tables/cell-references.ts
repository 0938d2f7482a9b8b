import type { Area } from './row-source';

export const SHEET_LIMITS = { rows: 1_048_576, columns: 16_384, characters: 32_767 } as const;

/** `A` for 0, `AA` for 26. */
export function columnLetters(ordinal: number): string {
  const last = String.fromCharCode(65 + (ordinal % 26));
  return ordinal < 26 ? last : columnLetters(Math.floor(ordinal / 26) - 1) + last;
}

/** The zero-based column of a reference such as `AB12`. */
export function ordinalOf(reference: string): number {
  let number = 0;
  for (let index = 0; reference.charCodeAt(index) >= 65; index++)
    number = number * 26 + reference.charCodeAt(index) - 64;
  return number - 1;
}

/** Reads a range such as `A3:D20`. */
export function areaOf(range: string): Area | undefined {
  const [, from, top, to, bottom] =
    /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/.exec(range.toUpperCase().replaceAll('$', '')) ?? [];
  if (!from || !to) return undefined;
  const area = { top: Number(top), bottom: Number(bottom), left: ordinalOf(from), right: ordinalOf(to) };
  return area.top <= area.bottom && area.left <= area.right ? area : undefined;
}

export function rangeOf({ top, bottom, left, right }: Area): string {
  return `${columnLetters(left)}${top}:${columnLetters(right)}${Math.min(bottom, SHEET_LIMITS.rows)}`;
}

/** Text that is too long for its cell goes on at the end of its row, each piece after a cell with this label. */
export const CONTINUATION = 'Continuation of ';
