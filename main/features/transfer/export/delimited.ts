import { DelimitedLines } from './delimited-lines';
import type { ExportOptions, Results } from './format-writer';
import { rewriteParts } from './rewrite-parts';

/** NULL is an empty field, and the empty string is `""`. An empty line parts one result from the next. */
export async function* writeDelimited(
  results: Results,
  options: ExportOptions,
): AsyncGenerator<string | Uint8Array, void> {
  const separator = (options.format === 'tsv' ? '\t' : ',').charCodeAt(0);
  const { unaltered = false } = options;
  const lines = new DelimitedLines(separator, unaltered);
  let lead = options.byteOrderMark ? '\uFEFF' : '';
  for await (const { columns, batches, packed } of results) {
    yield lead + lines.encode([columns.map(({ name }) => name)], columns).toString();
    for await (const rows of packed ? rewriteParts(packed, { separator, unaltered }) : batches)
      yield Array.isArray(rows) ? lines.encode(rows, columns) : rows;
    lead = '\n';
  }
}
