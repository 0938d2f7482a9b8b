import { displayName } from '../../../shared/catalog';
import { misuse, toErrorData } from '../../../shared/errors';
import type { RowQuery } from '../../../shared/ipc/browsing';
import type { ExportRequest } from '../../../shared/ipc/transfer';
import { type Missing, fitView } from '../../../shared/views/fit-view';
import { formatsInQuery, layOutColumns } from '../../../shared/views/layout';
import { arrangeColumns } from '../../../shared/views/looks';
import type { View } from '../../../shared/views/view';
import type { Handles } from '../../system/gateway/handles';
import { selectionOf } from '../browsing/sources';
import { OpenDatabase } from '../databases/open-database';
import { chosenSchema, sampleOf } from './as-shown';

export interface ViewRows extends Pick<ExportRequest, 'query' | 'ordinals' | 'titles'> {
  missing: Missing;
  /** What a reader must know about the table's rows. */
  remark?: string;
}

/** The rows and shown columns of a view, as the window would ask for them. Its details are left out. */
export async function planViewRows(
  { details: _details, ...view }: View,
  handle: string,
  handles: Handles,
  signal: AbortSignal,
): Promise<ViewRows> {
  const database = handles.get(handle, OpenDatabase);
  const schema = await chosenSchema(database, signal);
  const table = await schema.table(view.table).catch((error: unknown) => {
    if (toErrorData(error).kind !== 'misuse') throw error;
    const name = displayName(view.table, database.provider);
    throw misuse(`This view shows ${name}, which ${database.target.title} does not have. Give a database that does.`);
  });
  const { names, filters, sort, looks, choices, lookups, missing } = await fitView(view, table, schema);
  const whole: RowQuery = {
    source: { kind: 'table', database: handle, table: view.table },
    computed: choices.computed,
  };
  const sample = await sampleOf(await selectionOf(whole, handles, signal), signal);
  const columns = layOutColumns(table.columns, lookups, choices, sample, schema.currency);
  const { find, region } = view;
  const shown = arrangeColumns(names, looks).filter(({ hidden }) => !hidden);
  return {
    // A lookup without a name only repeats its key, which Find looks at anyway.
    query: {
      ...whole,
      filters,
      sort,
      find,
      lookups: lookups.filter(({ isNamed }) => isNamed || find),
      formats: formatsInQuery(columns.map((column) => ({ ...column, region }))),
    },
    ordinals: shown.map(({ ordinal }) => ordinal),
    titles: shown.map(({ ordinal, title }) => title ?? names[ordinal] ?? ''),
    missing,
    remark: table.remark,
  };
}
