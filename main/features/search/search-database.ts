import type { DatabaseObject } from '../../../shared/catalog';
import { messageOf, toErrorData } from '../../../shared/errors';
import type { RowQuery } from '../../../shared/ipc/browsing';
import type { SearchUpdate, TableMatches } from '../../../shared/ipc/search';
import type { Region } from '../../../shared/values/region';
import { type ResolvedLookup, formatsInQuery, layOutColumns, lookupsOf } from '../../../shared/views/layout';
import { Selection } from '../browsing/selection';
import type { OpenDatabase } from '../databases/open-database';
import { type ChosenSchema, chosenSchema, sampleOf } from '../views/as-shown';
import { TableSearch } from './table-search';

interface Request {
  text: string;
  includesViews: boolean;
  region?: Region;
}

interface Context extends Request {
  database: OpenDatabase;
  schema: ChosenSchema;
  signal: AbortSignal;
}

/** `search` reads the matching cells themselves. */
type Searched = { matches: TableMatches; search?: TableSearch };

/** Builds the query that the window builds for Find, with the same labels, formats and computed columns. */
async function searchTable(object: DatabaseObject, context: Context): Promise<Searched> {
  const { database, schema, text, region, signal } = context;
  const table = await schema.table(object);
  const choices = schema.choicesFor(object);
  const plain: RowQuery = { source: { kind: 'table', database: '', table: object }, computed: choices.computed };
  const sample = await sampleOf(await Selection.of(database, table, plain, signal), signal);
  const unread = table.unreadableColumns?.map(({ name }) => name).join(', ');
  const problem = unread ? `was searched without ${unread}, which this login may not read.` : undefined;

  async function count(lookups: ResolvedLookup[]): Promise<Searched> {
    const columns = layOutColumns(table.columns, lookups, choices, sample, schema.currency).map((column) => ({
      ...column,
      region,
    }));
    const query = { ...plain, find: text, lookups, formats: formatsInQuery(columns) };
    const search = new TableSearch(await Selection.of(database, table, query, signal), columns);
    return { matches: { object, ...(await search.count(signal)), problem }, search };
  }

  const lookups = await lookupsOf(schema, table, choices);
  return count(lookups).catch((error: unknown) => {
    // A parent that cannot be read must not hide its child's rows.
    if (lookups.length === 0 || toErrorData(error).kind !== 'engine') throw error;
    return count([]);
  });
}

/** Searches one table after another, and so never takes more than one of the connections that browsing uses. */
export async function* searchDatabase(
  database: OpenDatabase,
  request: Request,
  signal: AbortSignal,
): AsyncGenerator<SearchUpdate & { search?: TableSearch }, void> {
  const schema = await chosenSchema(database, signal);
  const objects = await database.readCatalog((catalog, query) => catalog.objects(query), signal);
  const kinds = request.includesViews ? ['table', 'view'] : ['table'];
  const searched = kinds.flatMap((kind) => objects.filter((object) => object.kind === kind));
  for (const [done, object] of searched.entries()) {
    signal.throwIfAborted();
    yield { type: 'searching', object, done, total: searched.length };
    const found = await searchTable(object, { ...request, database, schema, signal }).catch(
      (error: unknown): Searched => {
        signal.throwIfAborted();
        if (['cancelled', 'connectionLost'].includes(toErrorData(error).kind)) throw error;
        return {
          matches: { object, rows: 0, columns: [], isSkipped: true, problem: `was skipped. ${messageOf(error)}` },
        };
      },
    );
    if (found.matches.rows > 0 || found.matches.problem) yield { type: 'searched', ...found };
  }
}
