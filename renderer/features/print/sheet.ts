import { messageOf, misuse } from '../../../shared/errors';
import type { Row } from '../../../shared/ipc/browsing';
import { defaultLabelColumns } from '../../../shared/views/label-columns';
import type { RecordColumn } from '../../../shared/views/layout';
import { call } from '../../base/ipc/call';
import { cellText, labelOf } from '../../workspace/records/cells/cell-text';
import { cellValue } from '../../workspace/records/cells/cell-value';
import { fillTemplate } from '../../workspace/records/cells/template';
import { equalityFilters, valuesOf } from '../../workspace/records/model/master-link';
import { mayBePicture } from '../../workspace/records/model/pictures';
import type { RecordSet } from '../../workspace/records/model/record-set';
import { loadThumbnail } from '../../workspace/values/load-thumbnail';
import { childSources } from '../outline/child-sources';
import { singular } from '../relations/suggestions';
import { type Address, addressLines, takeAddresses } from './addresses';
import { type PrintedDetail, readDetail } from './detail';
import { captionOf, printedText } from './printed-text';

/** Parents whose address belongs on a document. An employee's home does not. */
const ADDRESSEE = /customer|client|supplier|vendor|compan|publisher|store/i;

/** One record with its details, as the text that is printed. */
export interface Sheet {
  title: string;
  /** What the record is called, where its key is not all. */
  subtitle: string;
  database: string;
  addresses: Address[];
  fields: { caption: string; text: string }[];
  pictures: { caption: string; file: Blob }[];
  details: PrintedDetail[];
  /** Why details are missing. */
  problems: string[];
}

function titlesOf({ state, title }: RecordSet, row: Row): Pick<Sheet, 'title' | 'subtitle'> {
  const { table, columns, position } = state;
  const textOf = (names: string[], separator: string): string => {
    const named = names.flatMap((name) => columns.filter((column) => column.name === name));
    return fillTemplate(
      named.flatMap((column, index) => (index > 0 ? [separator, column] : column)),
      row,
    );
  };
  const key = table && textOf(table.primaryKey, ' · ');
  return {
    title: key ? `${captionOf({ name: singular(table.name) })} ${key}` : `${title}, row ${position + 1}`,
    subtitle: table ? textOf(defaultLabelColumns(table), ' ') : '',
  };
}

async function parentAddress(
  { database, state }: RecordSet,
  row: Row,
  column: RecordColumn,
  signal: AbortSignal,
): Promise<Address | undefined> {
  const relation = column.lookup?.relation;
  const key = relation && ADDRESSEE.test(relation.parent.name) && valuesOf(row, state.columns, relation.childColumns);
  const name = labelOf(row, column);
  if (!relation || !key || !name) return undefined;
  const { columns } = await database.table(relation.parent);
  const source = { kind: 'table', database: database.handle, table: relation.parent } as const;
  const query = { source, filters: equalityFilters(columns, relation.parentColumns, key) };
  const [parent] = (await call('rows.page', { query, offset: 0, count: 1 }, { signal })).rows;
  const fields = columns.map((field, ordinal) => {
    const cell = parent?.cells[ordinal] ?? null;
    return { name: field.name, text: cell === null ? '' : cellText(cell, { ...field, format: 'plain' }) };
  });
  return { title: captionOf(column), lines: [...new Set([name, ...addressLines(fields)])] };
}

/** Reads the current record as it is stored, without changes that are not saved. */
export async function readSheet(records: RecordSet, signal: AbortSignal): Promise<Sheet> {
  const { position, columns, table } = records.state;
  const [shown] = await records.load(position, 1);
  if (!shown || shown.missing) throw misuse('The record no longer exists. Refresh to see the current rows.');
  const row = shown.stored ?? shown;
  const sheet: Sheet = {
    ...titlesOf(records, row),
    database: records.database.info.title,
    addresses: [],
    fields: [],
    pictures: [],
    details: [],
    problems: [],
  };
  const texts = [];
  for (const column of columns) {
    // A key of one column is in the title.
    if (column.children || (table?.primaryKey.length === 1 && table.primaryKey[0] === column.name)) continue;
    const caption = captionOf(column);
    const address = await parentAddress(records, row, column, signal);
    const value = mayBePicture(row.cells[column.ordinal]) && cellValue(records, row, position, column);
    const picture = value && (await loadThumbnail(value, signal).catch(() => null));
    if (address) sheet.addresses.push(address);
    else if (picture) sheet.pictures.push({ caption, file: picture.file });
    else texts.push({ name: column.name, caption, text: await printedText(records, row, position, column) });
  }
  const { addresses, others } = takeAddresses(texts);
  for (const source of childSources(records, row)) {
    try {
      sheet.details.push(await readDetail(source, signal));
    } catch (error) {
      signal.throwIfAborted();
      sheet.problems.push(messageOf(error));
    }
  }
  const details = sheet.details.filter(({ count }) => count > 0);
  return { ...sheet, addresses: [...sheet.addresses, ...addresses], fields: others, details };
}
