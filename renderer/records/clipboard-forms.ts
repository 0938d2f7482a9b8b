import { valueText } from '../../shared/values/text';
import type { Column, Value } from '../../shared/values/value';
import { amountOf } from './cell-text';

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

/** Spreadsheets take the HTML, in which text is marked as text. The plain form holds the values unaltered. */
export function toClipboardForms(rows: Value[][], columns: Column[]): { plain: string; html: string } {
  const only = rows.length === 1 && columns.length === 1 ? (rows[0]?.[0] ?? '') : undefined;
  return {
    plain: only === undefined ? rows.map((row) => row.map(plainField).join('\t')).join('\r\n') : valueText(only),
    html: `<table>${rows.map((row) => `<tr>${row.map((value, index) => htmlField(value, columns[index])).join('')}</tr>`).join('')}</table>`,
  };
}
