import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { RowglassError, fromErrorData, isCancellation, misuse, toErrorData } from '../../shared/errors';
import type { FolderImport } from '../../shared/ipc/images';
import { type ImportReport, type ReportedFile, isWritten } from '../../shared/pictures/import-report';
import { wrapBitmap } from '../../shared/pictures/picture';
import { counted } from '../../shared/values/text';
import { keysSql } from '../browsing/conditions';
import type { Connection } from '../data/connection';
import { Bindings, type Statement, readRows } from '../data/statement';
import type { JobContext } from '../jobs/job';
import { quoteObject } from '../providers/dialect';
import type { Provider } from '../providers/provider';
import type { Target } from '../providers/target';
import { type Destination, findDestination } from './destination';
import { listFiles } from './list-files';
import { type PlannedFile, planImport, suitsWrapping } from './plan-import';

export interface ImportJob extends FolderImport {
  target: Target;
  /** Otherwise a file that does not fit stops the import before anything is written. */
  skipsUnfit?: boolean;
}

const reported = ({ name, size, outcome, detail }: PlannedFile): ReportedFile => ({ name, size, outcome, detail });

function statementFor(file: PlannedFile, bytes: Uint8Array, destination: Destination, provider: Provider): Statement {
  const { table, column, keys, address } = destination;
  const { dialect, writing, capabilities } = provider;
  const bindings = new Bindings(capabilities.looseTypes);
  const { parameters } = bindings;
  const picture = bindings.add(bytes, column);
  if (!file.row) {
    const names = [column, ...keys].map(({ name }) => name);
    const values = [picture, ...keys.map((key) => bindings.add(file.newKey ?? null, key))];
    // The new key is not wanted, and Babelfish cannot give back one that was stated.
    return { text: writing.insert({ ...table, rowKey: [] }, names, values), parameters };
  }
  const terms = address.map((part) => ({ expression: dialect.quote(part.name), column: part }));
  const where = keysSql(terms, [file.row.address], dialect, bindings);
  const update = `UPDATE ${quoteObject(dialect, table)} SET ${dialect.quote(column.name)} = ${picture} WHERE ${where}`;
  return { text: writing.counted(update), parameters };
}

async function writeFile(
  connection: Connection,
  destination: Destination,
  folder: string,
  file: PlannedFile,
  signal: AbortSignal,
): Promise<void> {
  try {
    const bytes = await readFile(join(folder, file.name), { signal });
    if (bytes.length !== file.size) throw new RowglassError('conflict', 'The file changed during the import.');
    const statement = statementFor(file, file.wraps ? wrapBitmap(bytes) : bytes, destination, connection.provider);
    const rows = await readRows(connection, statement, signal);
    const count = file.row ? Number(rows[0]?.[0]) : rows.length;
    if (count !== 1)
      throw new RowglassError('conflict', `It would have changed ${counted(count, 'row')}, and not one.`);
  } catch (error) {
    if (isCancellation(error)) throw error;
    const data = toErrorData(error);
    throw fromErrorData({ ...data, message: `Nothing was imported, because ${file.name} failed. ${data.message}` });
  }
}

export async function previewImport(request: ImportJob, context: JobContext): Promise<ImportReport> {
  await using connection = await context.connect({ ...request.target, browsing: true });
  const destination = await findDestination(connection, request, context.signal);
  const listed = await listFiles(request.folder, context);
  return {
    files: (await planImport(connection, destination, request, listed, context)).map(reported),
    suitsWrapping: await suitsWrapping(connection, destination, listed, context.signal),
  };
}

/** One transaction, and one file in memory at a time. */
export async function importFolder(request: ImportJob, context: JobContext): Promise<ReportedFile[]> {
  const { target, folder } = request;
  const { signal, progress } = context;
  if (target.readOnly) throw misuse(`${target.title} is open read-only, so nothing can be imported into it.`);
  await using connection = await context.connect(target);
  const destination = await findDestination(connection, request, signal);
  const listed = await listFiles(folder, context);
  await using transaction = await connection.beginTransaction();
  const planned = await planImport(connection, destination, request, listed, context);
  const unfit = planned.find(({ outcome }) => outcome === 'unfit');
  if (unfit && !request.skipsUnfit) {
    throw misuse(`Nothing was imported, because ${unfit.name} does not fit. ${unfit.detail}`);
  }

  const files = planned.filter(isWritten);
  const namesIdentity = destination.keys[0]?.generated === 'identity' && files.some(({ row }) => !row);
  const identity = namesIdentity ? connection.provider.writing.explicitIdentity?.(destination.table) : undefined;
  if (identity?.before) await readRows(connection, { text: identity.before }, signal);
  for (const [done, file] of files.entries()) {
    progress({ done, total: files.length, unit: 'pictures' });
    await writeFile(connection, destination, folder, file, signal);
  }
  if (identity?.after) await readRows(connection, { text: identity.after }, signal);
  signal.throwIfAborted();
  await transaction.commit();
  return planned.map(reported);
}
