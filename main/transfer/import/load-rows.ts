import type { Table } from '../../../shared/catalog';
import { type ErrorData, RowglassError, fromErrorData, misuse, toErrorData } from '../../../shared/errors';
import { formatCount } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';
import type { Connection } from '../../data/connection';
import { BATCH_LIMITS, weightOf } from '../../providers/row-batch';
import { destinationOf } from './destinations';
import { explainRefusal } from './explain-refusal';
import type { Pair } from './mapping';
import type { Ready } from './plan-import';
import { RowInserter } from './row-inserter';
import type { SourceRow } from './row-source';
import { createTable } from './target-table';
import { TextProof } from './text-proof';

/** The rows of one statement. `first` counts the rows before them. */
interface Batch {
  first: number;
  rows: SourceRow[];
  values: Value[][];
}

interface Failure extends Batch {
  error: ErrorData;
  table: Table;
  pairs: Pair[];
}

interface LoadControl {
  signal: AbortSignal;
  onRows(count: number): void;
}

async function tableFor(
  connection: Connection,
  { target, mapping, file }: Ready,
): Promise<{ table: Table; pairs: Pair[] }> {
  if (target.existing) return { table: target.existing, pairs: mapping.pairs };
  const isKey = ({ from }: Pair): boolean =>
    file.layout.choices.columns?.some(({ source, key }) => key && source === from.name) ?? false;
  const key = mapping.pairs.filter(isKey).map(({ column }) => column.name);
  const table = await createTable(
    connection,
    target.name,
    mapping.pairs.map(({ column }) => column),
    key,
  );
  return {
    table,
    pairs: mapping.pairs.map(({ from, column }, index) => ({ from, column: table.columns[index] ?? column })),
  };
}

async function* batchesOf(
  { file }: Ready,
  readers: ((row: SourceRow) => Value)[],
  isFull: (batch: Batch) => boolean,
): AsyncGenerator<Batch, void> {
  let batch: Batch = { first: 0, rows: [], values: [] };
  let weight = 0;
  for await (const rows of file.rows()) {
    for (const row of rows) {
      const values = readers.map((read) => read(row));
      batch.rows.push(row);
      batch.values.push(values);
      weight += weightOf(values);
      if (weight < BATCH_LIMITS.bytes && !isFull(batch)) continue;
      yield batch;
      batch = { first: batch.first + batch.rows.length, rows: [], values: [] };
      weight = 0;
    }
  }
  if (batch.rows.length > 0) yield batch;
  if (batch.first + batch.rows.length !== file.layout.scan.count)
    throw misuse('The file changed while it was being imported. Try again.');
}

/** Fills the table inside the caller's transaction. With a `suspect`, it inserts those rows singly and stops there. */
async function fill(
  connection: Connection,
  ready: Ready,
  { signal, onRows }: LoadControl,
  suspect?: Batch,
): Promise<Failure | undefined> {
  const { file, target } = ready;
  const { table, pairs } = await tableFor(connection, ready);
  const readers = pairs.map((pair) => file.cellReader(destinationOf(pair, connection.provider, !target.existing)));
  const inserter = new RowInserter(
    connection,
    table,
    pairs.map(({ column }) => column),
    signal,
  );
  const proof = new TextProof(connection, table, target.existing ? pairs : [], file.layout.source.lineName);
  const isFull = ({ first, rows }: Batch): boolean =>
    rows.length >= (suspect && first >= suspect.first ? 1 : inserter.rowsAtOnce);
  await inserter.switchIdentity('before');
  for await (const batch of batchesOf(ready, readers, isFull)) {
    if (suspect && batch.first >= suspect.first + suspect.rows.length) return undefined;
    try {
      await inserter.insert(batch.values);
    } catch (thrown) {
      const error = toErrorData(thrown);
      // A full disk is no fault of a row.
      if ((error.kind !== 'engine' && error.kind !== 'misuse') || /^SQLITE_(FULL|IOERR)|^53/.test(error.code ?? ''))
        throw thrown;
      return { ...batch, error, table, pairs };
    }
    await proof.check(batch.rows, batch.values);
    onRows(batch.first + batch.rows.length);
  }
  await inserter.switchIdentity('after');
  return undefined;
}

/**
 * Imports every row or none. An engine does not say which row of a statement it refused, and may have ended the
 * transaction over it, so the import is rehearsed once more to find that row.
 */
export async function loadRows(connection: Connection, ready: Ready, control: LoadControl): Promise<void> {
  async function attempt(suspect?: Batch): Promise<Failure | undefined> {
    await using transaction = await connection.beginTransaction();
    const failure = await fill(connection, ready, control, suspect);
    control.signal.throwIfAborted();
    if (!failure && !suspect) await transaction.commit();
    return failure;
  }
  const failure = await attempt();
  if (!failure) return;
  const exact = failure.rows.length === 1 ? failure : await attempt(failure);
  const [row, values] = [exact?.rows[0], exact?.values[0]];
  const { lineName } = ready.file.layout.source;
  if (!exact || !row || !values) {
    const message = `In ${lineName}s ${failure.rows[0]?.line} to ${failure.rows.at(-1)?.line}: ${failure.error.message}`;
    throw fromErrorData({ ...failure.error, message });
  }
  const message = `In ${lineName} ${formatCount(row.line)}${await explainRefusal(connection, { ...exact, row, values })}`;
  throw new RowglassError('engine', message, { code: exact.error.code, line: row.line });
}
