export const EXPORT_FORMATS = ['csv', 'tsv', 'json', 'jsonl', 'xml', 'xlsx', 'markdown', 'insert', 'table'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** The first extension is the usual one. */
export const FORMAT_FILES: Record<ExportFormat, { name: string; extensions: [string, ...string[]] }> = {
  csv: { name: 'CSV', extensions: ['csv'] },
  tsv: { name: 'Tab-separated text', extensions: ['tsv', 'tab'] },
  json: { name: 'JSON', extensions: ['json'] },
  jsonl: { name: 'JSON Lines', extensions: ['jsonl', 'ndjson'] },
  xml: { name: 'XML', extensions: ['xml'] },
  xlsx: { name: 'Excel workbook', extensions: ['xlsx'] },
  markdown: { name: 'Markdown table', extensions: ['md', 'markdown'] },
  insert: { name: 'INSERT statements', extensions: ['sql'] },
  table: { name: 'Aligned text', extensions: ['txt'] },
};

export function formatOfPath(path: string): ExportFormat | undefined {
  const extension = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? '';
  return EXPORT_FORMATS.find((format) => FORMAT_FILES[format].extensions.includes(extension));
}

export const SEPARATOR_NAMES: Record<string, string | undefined> = {
  ',': 'Comma',
  ';': 'Semicolon',
  '\t': 'Tab',
  '|': 'Bar',
  ' ': 'Space',
  '': 'None',
};
