import { displayName } from '../../shared/catalog';
import { toErrorData } from '../../shared/errors';
import { LONGEST_SEARCH } from '../../shared/search';
import { EXPORT_FORMATS } from '../../shared/transfer/export-formats';
import { counted, formatCount } from '../../shared/values/text';
import type { Column, Value } from '../../shared/values/value';
import { Connection } from '../../main/data/classes/connection';
import { readBatches } from '../../main/data/classes/statement';
import { OpenDatabase } from '../../main/features/databases/open-database';
import { searchDatabase } from '../../main/features/search/search-database';
import { writeResults } from '../../main/features/transfer/export/write-results';
import { isAmongFiles, replaceFile } from '../../main/system/text-files/replace-file';
import { chooseFormat } from './query';
import { readTarget } from './target';
import { type Subcommand, UsageError, readArguments } from './usage';

const OPTIONS = {
  views: { type: 'boolean', default: false },
  counts: { type: 'boolean', default: false },
  format: { type: 'string' },
  out: { type: 'string' },
} as const;

const textColumns = (...names: string[]): Column[] => names.map((name) => ({ name, dataType: '', valueType: 'text' }));
const CELL_COLUMNS = textColumns('Table', 'Column', 'Row', 'Value');
const COUNT_COLUMNS: Column[] = [
  ...textColumns('Table', 'Column'),
  { name: 'Rows', dataType: '', valueType: 'integer' },
];

async function* matchesIn(
  database: OpenDatabase,
  text: string,
  { views, counts }: { views: boolean; counts: boolean },
  signal: AbortSignal,
): AsyncGenerator<Value[][], void> {
  await using connection = new Connection({ ...database.target, browsing: true }, { isolated: true });
  const found = { rows: 0, tables: 0, searched: 0 };
  for await (const step of searchDatabase(database, { text, includesViews: views }, signal)) {
    if (step.type === 'searching') {
      found.searched++;
      continue;
    }
    const { object, rows, columns, problem, isSkipped } = step.matches;
    const name = displayName(object, database.provider);
    if (problem) console.error(`${name} ${problem}`);
    if (isSkipped) found.searched--;
    if (rows === 0) continue;
    found.rows += rows;
    found.tables++;
    if (counts) yield columns.map((column) => [name, column.name, BigInt(column.rows)]);
    else
      for (const { statement, cellsOf } of step.search?.cellQueries(columns) ?? []) {
        await connection.open();
        for await (const batch of readBatches(connection, statement, signal))
          yield batch.rows.flatMap(cellsOf).map((cell) => [name, cell.column, cell.row, cell.text]);
      }
  }
  const { rows, tables, searched } = found;
  console.error(
    `Found in ${counted(rows, 'row')}, in ${formatCount(tables)} of ${counted(searched, 'table')} searched.`,
  );
}

export const searchCommand: Subcommand = {
  usage: [
    'rowglass search TARGET TEXT [--views] [--counts] [--format FORMAT] [--out FILE]',
    '    Lists the table, column and row of each cell that shows a text or a number, in either case.',
    '    --views searches views too. --counts gives only the number of rows for each column.',
    `    FORMAT: ${EXPORT_FORMATS.join(', ')}. Put -- before a TEXT that starts with a dash.`,
  ].join('\n'),

  async run(args, signal) {
    const { positionals, values } = readArguments(args, ['TARGET', 'TEXT'], OPTIONS);
    const [given = '', text = ''] = positionals;
    const { out } = values;
    if (text === '' || text.length > LONGEST_SEARCH)
      throw new UsageError(`TEXT must have from 1 to ${formatCount(LONGEST_SEARCH)} characters.`);
    const format = chooseFormat(values.format, out);
    const target = await readTarget(given, signal);
    if (out !== undefined && (await isAmongFiles(out, [target.settings.path])))
      throw new UsageError('--out names the database, which it would replace. Choose another file.');
    const database = await OpenDatabase.open({ ...target, readOnly: true }, signal);
    const columns = values.counts ? COUNT_COLUMNS : CELL_COLUMNS;
    const results = [{ name: 'Matches', columns, batches: matchesIn(database, text, values, signal) }];
    const options = { format, provider: database.provider, notice: console.error };
    try {
      if (out === undefined) await writeResults(results, process.stdout, options);
      else await replaceFile(out, (temporary) => writeResults(results, temporary, options));
    } catch (error) {
      // A reader such as `head` has seen enough.
      if (toErrorData(error).code !== 'EPIPE') throw error;
    } finally {
      await database.close();
    }
  },
};
