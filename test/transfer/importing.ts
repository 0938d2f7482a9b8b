import Database from 'better-sqlite3';
import { Connection } from '../../main/data';
import { queryOn } from '../../main/data/classes/statement';
import { localJobContext } from '../../main/data/jobs/job';
import { providerOf, resolveTarget } from '../../main/data/providers/registry';
import { importFile } from '../../main/features/transfer/import/import-file';
import { scratchFolder, sqliteFile } from '../support/files';
import { fileWith } from './workbook-file';

export async function select(target, sql) {
  await using connection = new Connection(target, { isolated: false });
  await connection.open();
  return await queryOn(connection)(sql);
}

/** Imports a file's content into the table `t`. Its rows come back, unless there is a question or a problem. */
export async function imported(
  content,
  {
    name = 'data.csv',
    target = sqliteFile(),
    table = 't',
    signal = new AbortController().signal,
    onProgress = () => undefined,
    readsBack = true,
    ...choices
  } = {},
) {
  const context = { ...localJobContext(signal, () => undefined), progress: onProgress };
  const { plan, imported } = await importFile(
    { target: resolveTarget(target), table, path: fileWith(content, name), choices },
    context,
  );
  return {
    plan,
    columns: plan.columns.map(({ target, type }) => `${target}:${type}`).join(' '),
    count: imported?.count,
    rows: imported && readsBack ? await select(target, `SELECT * FROM ${table}`) : undefined,
    question: plan.questions[0]?.text,
    answers: plan.questions[0]?.answers.map(({ choices }) => choices),
    problem: plan.problem?.text,
    notes: plan.notes.map(({ text }) => text).join('\n'),
  };
}

/** Opens a workbook as a database. Gives its tables by name, and its notes. */
export async function opened(content, name = 'book.xlsx') {
  const target = resolveTarget(fileWith(content, name));
  const { settings } = await providerOf(target.provider).prepare(target, scratchFolder());
  const copy = new Database(settings.copy, { readonly: true });
  const read = (table) => {
    const statement = copy.prepare(`SELECT * FROM "${table}"`).raw().safeIntegers();
    return [table, { names: statement.columns().map((column) => column.name), rows: statement.all() }];
  };
  const all = copy.prepare('SELECT name FROM sqlite_schema').pluck().all().map(read);
  copy.close();
  const { 'Rowglass notes': notes, ...tables } = Object.fromEntries(all);
  return { tables, notes: notes?.rows.map(([, note]) => note).join('\n') ?? '' };
}
