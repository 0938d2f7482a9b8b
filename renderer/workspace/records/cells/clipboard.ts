import { misuse } from '../../../../shared/errors';
import { PAGE_SIZE } from '../../../../shared/ipc/browsing';
import { isWhole } from '../../../../shared/values/cell';
import { formatCount, formatSize } from '../../../../shared/values/text';
import type { Column, Value } from '../../../../shared/values/value';
import { withProgress } from '../../../base/controls/progress-dialog';
import { titleOf } from '../model/layout';
import type { RecordSet } from '../model/record-set';
import { selectedRange } from '../model/selection';
import { cellValue } from './cell-value';
import { toClipboardForms } from './clipboard-forms';

const MOST_CELLS = 500_000;
const MOST_CHARACTERS = 32 * 1024 * 1024;

function tooMuch(limit: string): Error {
  return misuse(`The clipboard takes ${limit} at most. Select less, or use Export.`);
}

/** A copy event takes the HTML as it is, with its marks for spreadsheets, but may only follow a recent key or click. */
async function writeClipboard({ plain, html }: { plain: string; html: string }): Promise<void> {
  const forms = Object.entries({ 'text/plain': plain, 'text/html': html });
  const fill = (event: ClipboardEvent): void => {
    for (const [type, text] of forms) event.clipboardData?.setData(type, text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const isCopied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  if (isCopied) return;
  const blobs = forms.map(([type, text]) => [type, new Blob([text], { type })]);
  await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
}

/** Names one column of one table. A query's result has no such name. */
export function columnId({ source }: RecordSet, { name }: Column): string | undefined {
  return source.kind === 'table' ? JSON.stringify([source.database, source.table, name]) : undefined;
}

export async function copySelection(records: RecordSet, { headers }: { headers: boolean }): Promise<void> {
  const { first, count, columns } = selectedRange(records.state);
  if (count * columns.length > MOST_CELLS) throw tooMuch(`${formatCount(MOST_CELLS)} cells`);
  const rows: Value[][] = headers ? [columns.map(titleOf)] : [];
  let characters = 0;
  // Headers and text that did not fit are not values of their column.
  let areValues = !headers;
  await withProgress('Copying', async ({ signal, onUpdate }) => {
    for (let done = 0; done < count; done += PAGE_SIZE) {
      signal.throwIfAborted();
      onUpdate({ done, total: count, unit: 'rows' });
      for (const [index, row] of (await records.load(first + done, Math.min(PAGE_SIZE, count - done))).entries()) {
        const values: Value[] = [];
        if (columns.some(({ ordinal }) => row.edits?.get(ordinal)?.problem)) areValues = false;
        for (const column of columns) {
          const cell = row.cells[column.ordinal] ?? null;
          if (!isWhole(cell)) characters += cell.kind === 'blob' ? cell.size * 2 : cell.length;
          if (characters > MOST_CHARACTERS) throw tooMuch(formatSize(MOST_CHARACTERS));
          values.push(
            isWhole(cell) ? cell : await cellValue(records, row, first + done + index, column).read({ signal }),
          );
        }
        rows.push(values);
      }
    }
  });
  await writeClipboard(
    toClipboardForms(rows, columns, (column) => (areValues ? columnId(records, column) : undefined)),
  );
}
