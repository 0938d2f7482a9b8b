import { amountOf } from '../../../../shared/values/format';
import { parseValue } from '../../../../shared/values/parse';
import type { Spelled } from '../../../../shared/values/spelling';
import { valueText } from '../../../../shared/values/text';
import { type Column, type Value, type ValueType, typeOfValue } from '../../../../shared/values/value';

/** A spreadsheet keeps this many digits of a number. */
const SPREADSHEET_DIGITS = 15;

function plainField(value: Value): string {
  if (value === null) return '';
  const text = valueText(value);
  return text === '' || /^"|[\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function htmlField(value: Value, column: Column | undefined): string {
  if (value === null) return '<td></td>';
  const text = valueText(value).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  const amount = column && amountOf(value, column);
  if (amount && amount.c.length <= SPREADSHEET_DIGITS) return `<td>${text}</td>`;
  // How Excel and LibreOffice are told that a cell is text, so that they neither run `=1+1` nor shorten `007`.
  const lines = text.replace(/\r\n?|\n/g, '<br style="mso-data-placement:same-cell">');
  return `<td style="mso-number-format:'\\@';white-space:pre-wrap" sdnum="1033;0;@">${lines}</td>`;
}

function plainForm(rows: Value[][]): string {
  const only = rows.length === 1 && rows[0]?.length === 1 ? (rows[0][0] ?? '') : undefined;
  return only === undefined ? rows.map((row) => row.map(plainField).join('\t')).join('\r\n') : valueText(only);
}

/** The cells as Rowglass copied them, which neither the text nor the table can tell exactly. */
export interface CopiedCells {
  rows: Value[][];
  /** For each column: how it spells values, and a name for the column of a database that holds these very values. */
  origins: (Spelled & { id?: string })[];
}

type PackedValue = [type: ValueType, text: string] | null;

/** As JSON, which keeps any character, in a form that HTML leaves alone. */
function pack({ rows, origins }: CopiedCells): string {
  const packed = rows.map((row) =>
    row.map((value) => (value === null ? null : [typeOfValue(value), valueText(value)])),
  );
  return JSON.stringify({ rows: packed, origins }).replace(/[%"&<>\u007f-\u00a0]/g, encodeURIComponent);
}

/** Throws where the attribute is not as `pack` wrote it. */
function unpack(attribute: string): CopiedCells {
  const { rows, origins } = JSON.parse(decodeURIComponent(attribute)) as Omit<CopiedCells, 'rows'> & {
    rows: PackedValue[][];
  };
  const valueOf = (packed: PackedValue): Value => packed && parseValue(packed[1], { name: '', valueType: packed[0] });
  return { rows: rows.map((row) => row.map(valueOf)), origins: [...origins] };
}

/** What any system's clipboard keeps of a text: it may change line ends, and stop at a NUL. */
function gistOf(text: string): string {
  return (text.split('\0', 1)[0] ?? '').replace(/[\r\n\p{Cs}\uFFFD]/gu, '');
}

/** Nothing for what another program copied, even if that came from Rowglass and has been edited since. */
export function copiedCellsIn({ text, html }: { text: string; html: string }): CopiedCells | undefined {
  const [, attribute] = / data-rowglass="([^"]*)"/.exec(html) ?? [];
  try {
    const copied = attribute === undefined ? undefined : unpack(attribute);
    return copied && gistOf(plainForm(copied.rows)) === gistOf(text) ? copied : undefined;
  } catch {
    // Another program has damaged the attribute, and the text will do.
    return undefined;
  }
}

/**
 * Spreadsheets take the HTML, in which text is marked as text, and Rowglass an attribute of it. The plain form holds
 * the values unaltered. `idOf` names the column that values come from.
 */
export function toClipboardForms(
  rows: Value[][],
  columns: Column[],
  idOf?: (column: Column) => string | undefined,
): { plain: string; html: string } {
  const origins = columns.map((column) => ({
    valueType: column.valueType,
    spelling: column.spelling,
    id: idOf?.(column),
  }));
  const lines = rows.map((row) => `<tr>${row.map((value, index) => htmlField(value, columns[index])).join('')}</tr>`);
  return {
    plain: plainForm(rows),
    html: `<table data-rowglass="${pack({ rows, origins })}">${lines.join('')}</table>`,
  };
}
