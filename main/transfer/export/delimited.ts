import { DelimitedLines } from './delimited-lines';
import type { ExportOptions, Results } from './format-writer';

/** NULL is an empty field, and the empty string is `""`. An empty line parts one result from the next. */
export async function* writeDelimited(results: Results, options: ExportOptions): AsyncGenerator<string | Uint8Array, void> {
  const lines = new DelimitedLines((options.format === 'tsv' ? '\t' : ',').charCodeAt(0), options.unaltered ?? false);
  let lead = options.byteOrderMark ? '\uFEFF' : '';
  for await (const { columns, batches } of results) {
    yield lead + lines.encode([columns.map(({ name }) => name)], columns).toString();
    for await (const rows of batches) yield lines.encode(rows, columns);
    lead = '\n';
  }
}
