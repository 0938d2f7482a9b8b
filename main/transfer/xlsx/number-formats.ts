import type { MarkedCell } from '../import/row-source';
import type { Archive } from './archive';
import { type DateKind, fromSerial } from './serial-dates';

/** What a cell's format says about the meaning of its number. A width is that of a code, such as `00000`. */
export type NumberFormat = DateKind | 'duration' | { width: number } | undefined;

/** The formats that a workbook need not spell out, the East Asian dates among them. */
function builtIn(id: number): NumberFormat {
  if (id === 22) return 'datetime';
  if (id === 46) return 'duration';
  if ((id >= 18 && id <= 21) || [32, 33, 45, 47].includes(id)) return 'time';
  return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : undefined;
}

function formatOf(code: string): NumberFormat {
  if (/^0{2,40}$/.test(code)) return { width: code.length };
  const unquoted = code.replace(/"[^"]*"|[\\_*]./g, '');
  if (/\[(h+|m+|s+)\]/i.test(unquoted)) return 'duration';
  const letters = unquoted.replace(/\[[^\]]*\]|General|AM\/PM/gi, '');
  if (/[hs]/i.test(letters)) return /[dy]/i.test(letters) ? 'datetime' : 'time';
  return /[dmy]/i.test(letters) ? 'date' : undefined;
}

/** By a cell's style number. */
export async function readNumberFormats(archive: Archive, part: string): Promise<NumberFormat[]> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let section = '';
  await archive.read(part, {
    open(name, { numFmtId = '0', formatCode = '' }) {
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) section = name;
      else if (name === 'numFmt' && section === 'numFmts') codes.set(Number(numFmtId), formatCode);
      else if (name === 'xf' && section === 'cellXfs') ids.push(Number(numFmtId));
    },
  });
  return ids.map((id) => (codes.has(id) ? formatOf(codes.get(id) ?? '') : builtIn(id)));
}

function duration(days: number): MarkedCell | undefined {
  const milliseconds = Math.round(Math.abs(days) * 86_400_000);
  if (!Number.isSafeInteger(milliseconds)) return undefined;
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0');
  const rest = new Date(milliseconds % 3_600_000).toISOString().slice(13, 23).replace('.000', '');
  return { kind: days >= 0 && Number(hours) < 24 ? 'moment' : 'text', text: `${days < 0 ? '-' : ''}${hours}${rest}` };
}

/** Excel writes 0.1 as 0.10000000000000001: the shortest digits that give the same number are what was typed. */
export function numberCell(stored: string, format: NumberFormat, from1904: boolean): MarkedCell {
  const number = Number(stored);
  if (!Number.isFinite(number)) return { kind: 'text', text: stored };
  const text = /^-?(0|[1-9]\d*)$/.test(stored) ? stored : String(number);
  if (typeof format === 'object') {
    if (/^\d+$/.test(text)) return { kind: 'text', text: text.padStart(format.width, '0') };
  } else if (format === 'duration') return duration(number) ?? { kind: 'number', text };
  else if (format) {
    const moment = fromSerial(number, format, from1904);
    if (moment) return { kind: 'moment', text: moment };
  }
  return { kind: 'number', text };
}
