import type { MarkedCell } from '../file-tables/row-source';
import type { Archive } from './archive';
import { type CodeFormat, codeFormatOf } from './code-formats';
import { type DateKind, fromSerial } from './serial-dates';

/** What a cell's format says about the meaning of its number. */
export type NumberFormat = DateKind | 'duration' | CodeFormat | undefined;

export interface CellStyle {
  format: NumberFormat;
  isBold: boolean;
}

/** A time format shows a number of fewer days than this as a length of time, and of more as a date's time of day. */
const LONGEST_DURATION = 3650;

/** The formats that a workbook need not spell out, the East Asian dates among them. */
function builtIn(id: number): NumberFormat {
  if (id === 22) return 'datetime';
  if (id === 46) return 'duration';
  if ((id >= 18 && id <= 21) || [32, 33, 45, 47].includes(id)) return 'time';
  return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : undefined;
}

function formatOf(code: string): NumberFormat {
  const unquoted = code.replace(/"[^"]*"|[\\_*]./g, '');
  if (/\[(h+|m+|s+)\]/i.test(unquoted)) return 'duration';
  const letters = unquoted.replace(/\[[^\]]*\]|General|AM\/PM/gi, '');
  if (/[hs]/i.test(letters)) return /[dy]/i.test(letters) ? 'datetime' : 'time';
  return /[dmy]/i.test(letters) ? 'date' : codeFormatOf(code);
}

/** By a cell's style number. */
export async function readStyles(archive: Archive, part: string): Promise<CellStyle[]> {
  const codes = new Map<number, string>();
  const boldFonts: boolean[] = [];
  const styles: { id: number; font: number }[] = [];
  let section = '';
  await archive.read(part, {
    open(name, { numFmtId = '0', formatCode = '', fontId, val = '1' }) {
      if (['numFmts', 'fonts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) section = name;
      else if (name === 'numFmt' && section === 'numFmts') codes.set(Number(numFmtId), formatCode);
      else if (name === 'font' && section === 'fonts') boldFonts.push(false);
      else if (name === 'b' && section === 'fonts') boldFonts[boldFonts.length - 1] = val === '1' || val === 'true';
      else if (name === 'xf' && section === 'cellXfs') styles.push({ id: Number(numFmtId), font: Number(fontId) });
    },
  });
  return styles.map(({ id, font }) => ({
    format: codes.has(id) ? formatOf(codes.get(id) ?? '') : builtIn(id),
    isBold: boldFonts[font] ?? false,
  }));
}

function timeCell(kind: 'moment' | 'duration', days: number): MarkedCell | undefined {
  const milliseconds = Math.round(Math.abs(days) * 86_400_000);
  if (!Number.isSafeInteger(milliseconds)) return undefined;
  const sign = days < 0 && milliseconds > 0 ? '-' : '';
  const hours = milliseconds / 3_600_000;
  const rest = new Date(milliseconds % 3_600_000).toISOString().slice(13, 23).replace('.000', '');
  return { kind, text: `${sign}${String(Math.floor(hours)).padStart(2, '0')}${rest}`, number: `${sign}${hours}` };
}

function formattedCell(number: number, text: string, format: NumberFormat, from1904: boolean): MarkedCell | undefined {
  if (!format) return undefined;
  if (typeof format === 'function') {
    const code = /^\d+$/.test(text) ? format(text) : undefined;
    return code === undefined ? undefined : { kind: 'text', text: code, number: text };
  }
  if (format === 'duration') return timeCell('duration', number);
  if (format === 'time' && number < LONGEST_DURATION)
    return timeCell(number >= 0 && Math.round(number * 86_400_000) < 86_400_000 ? 'moment' : 'duration', number);
  const moment = fromSerial(number, format, from1904);
  return moment === undefined ? undefined : { kind: 'moment', text: moment };
}

/** Excel writes 0.1 as 0.10000000000000001: the shortest digits that give the same number are what was typed. */
export function numberCell(stored: string, format: NumberFormat, from1904: boolean): MarkedCell {
  const number = Number(stored);
  if (!Number.isFinite(number)) return { kind: 'text', text: stored };
  const text = /^-?(0|[1-9]\d*)$/.test(stored) ? stored : String(number);
  return formattedCell(number, text, format, from1904) ?? { kind: 'number', text };
}
