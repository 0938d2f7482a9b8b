/** A quoted field must end at its closing quote; otherwise, as in `"Old" Tom`, the quotes are part of the text. */
function quotedFieldEnd(text: string, start: number): number | undefined {
  if (text[start] !== '"') return undefined;
  let quote = text.indexOf('"', start + 1);
  while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
  return quote >= 0 && /^[\t\r\n]?$/.test(text[quote + 1] ?? '') ? quote + 1 : undefined;
}

/** A spreadsheet adds quotes only around a cell that needs them, so those of `"quoted"` are its own. */
function textOf(field: string, isQuoted: boolean): string | null {
  const inner = field.slice(1, -1);
  return isQuoted && /^$|["\t\r\n]/.test(inner) ? inner.replaceAll('""', '"') : field || null;
}

/** The cells that a spreadsheet puts on the clipboard as text. An empty cell is null, and `""` the empty string. */
export function parseBlock(text: string): (string | null)[][] {
  const separator = /\t|\r\n?|\n|$/g;
  const rows: (string | null)[][] = [];
  let row: (string | null)[] = [];
  for (let start = 0; ; start = separator.lastIndex) {
    const quotedEnd = quotedFieldEnd(text, start);
    separator.lastIndex = quotedEnd ?? start;
    const { 0: ending = '', index: end = text.length } = separator.exec(text) ?? {};
    row.push(textOf(text.slice(start, end), quotedEnd !== undefined));
    if (ending === '\t') continue;
    rows.push(row);
    row = [];
    if (end + ending.length >= text.length) return rows;
  }
}
