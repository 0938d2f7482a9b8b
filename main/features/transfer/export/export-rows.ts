import type { Table } from '../../../../shared/catalog';
import type { ExportRequest } from '../../../../shared/ipc/transfer';
import type { JobContext } from '../../../data/jobs/job';
import { providerOf } from '../../../data/providers/registry';
import { type RowStream, streamRows } from '../../browsing/row-stream';
import { type PackedStream, streamPacked } from './packed-stream';
import { writeResults } from './write-results';

interface Input extends Pick<ExportRequest, 'name' | 'path' | 'format' | 'unaltered' | 'byteOrderMark'> {
  stream: RowStream;
  packed?: PackedStream;
  table?: Table;
  /** A provider's id. */
  provider: string;
}

export async function exportRows(input: Input, context: JobContext): Promise<{ count: number; notices: string[] }> {
  const { stream, packed, name, table, path, provider, ...options } = input;
  const notices: string[] = [];
  const count = await writeResults(
    [
      {
        name,
        table,
        columns: stream.columns,
        batches: streamRows(stream, context),
        packed: packed && streamPacked(packed, context),
      },
    ],
    path,
    { ...options, provider: providerOf(provider), notice: (message) => notices.push(message) },
    (done) => context.progress({ done, unit: 'rows' }),
  );
  return { count, notices };
}
