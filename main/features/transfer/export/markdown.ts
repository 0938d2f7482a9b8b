import { isNumeric } from '../../../../shared/values/value';
import type { Results } from './format-writer';
import { textOf } from './json';

function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*[\]<>|~&]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&').replace(/\r\n?|\n/g, '<br>');
}

function line(cells: string[]): string {
  return `| ${cells.join(' | ')} |\n`;
}

export async function* writeMarkdown(results: Results): AsyncGenerator<string, void> {
  let lead = '';
  for await (const { columns, batches } of results) {
    yield lead + line(columns.map(({ name }) => escapeMarkdown(name)));
    yield line(columns.map(({ valueType }) => (isNumeric(valueType) ? '---:' : '---')));
    for await (const rows of batches) {
      const cells = rows.map((row) =>
        row.map((value, ordinal) => (value === null ? '*NULL*' : escapeMarkdown(textOf(value, columns[ordinal])))),
      );
      yield cells.map(line).join('');
    }
    lead = '\n';
  }
}
