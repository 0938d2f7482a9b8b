import { guardFormula } from '../../../shared/transfer/formula-guard';
import type { Column, Value } from '../../../shared/values/value';
import type { ExportOptions, Results } from './format-writer';
import { textOf } from './json';

/** Every usual separator is quoted, so that a reader which has to guess the separator cannot be misled. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$|^$/;
/** One test that most text passes, in place of two. */
const NEEDS_CARE = /[",;|\t\r\n]|^[\s'=+\-@]|\s$|^$/;

/** NULL is an empty field, and the empty string is `""`. An empty line parts one result from the next. */
export async function* writeDelimited(results: Results, options: ExportOptions): AsyncGenerator<string, void> {
  const separator = options.format === 'tsv' ? '\t' : ',';

  function textField(given: string): string {
    if (!NEEDS_CARE.test(given)) return given;
    const text = options.unaltered ? given : guardFormula(given);
    return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }

  function lines(rows: Value[][], columns: Column[]): string {
    let text = '';
    for (const row of rows) {
      for (let ordinal = 0; ordinal < row.length; ordinal++) {
        const value = row[ordinal] ?? null;
        if (ordinal > 0) text += separator;
        if (typeof value === 'string') text += textField(value);
        else if (value instanceof Uint8Array) text += textField(textOf(value, columns[ordinal]));
        else if (value !== null) text += textOf(value);
      }
      text += '\n';
    }
    return text;
  }

  let lead = options.byteOrderMark ? '\uFEFF' : '';
  for await (const { columns, batches } of results) {
    yield lead + lines([columns.map(({ name }) => name)], columns);
    for await (const rows of batches) yield lines(rows, columns);
    lead = '\n';
  }
}
