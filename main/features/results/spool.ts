import { EventEmitter, once } from 'node:events';
import { type FileHandle, appendFile, open, rm, writeFile } from 'node:fs/promises';
import { RowglassError, messageOf } from '../../../shared/errors';
import { counted, formatSize } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';
import { type FilePart, type RowBatch, decodeRows } from '../../data/seam/row-batch';
import { scratchPath } from '../../system/storage/scratch';

/** Where one batch lies. A list of these is all that another process needs to read a spool. */
export interface Extent extends FilePart {
  firstRow: number;
  count: number;
}

const DEFAULT_LIMIT_MEGABYTES = 4096;
/** After this many batches, a connection process writes the rest itself. */
const BATCHES_WRITTEN_HERE = 4;

function limitInBytes(): number {
  return (Number(process.env.ROWGLASS_SPOOL_LIMIT_MB) || DEFAULT_LIMIT_MEGABYTES) * 1024 * 1024;
}

/** Gives the rows within a range, an extent at a time. */
export async function* readSpool(
  extents: readonly Extent[],
  range: { offset: number; count: number } = { offset: 0, count: Infinity },
): AsyncGenerator<{ firstRow: number; rows: Value[][] }, void> {
  const end = range.offset + range.count;
  const wanted = extents.filter(({ firstRow, count }) => firstRow < end && firstRow + count > range.offset);
  let file: { path: string; handle: FileHandle } | undefined;
  try {
    for (const { path, firstRow, offset, length } of wanted) {
      // If the other process cannot write, later batches are in the first file again.
      if (file?.path !== path) {
        await file?.handle.close();
        file = { path, handle: await open(path) };
      }
      const { buffer } = await file.handle.read(Buffer.allocUnsafe(length), 0, length, offset);
      const skipped = Math.max(range.offset - firstRow, 0);
      yield { firstRow: firstRow + skipped, rows: decodeRows(buffer).slice(skipped, end - firstRow) };
    }
  } finally {
    await file?.handle.close();
  }
}

/** Rows on disk: written once, forward, and read at random meanwhile. Memory holds one entry a batch. */
export class Spool {
  count = 0;
  /** No more rows will come. */
  isComplete = false;
  readonly extents: Extent[] = [];
  private readonly path = scratchPath('spool');
  private readonly restPath = `${this.path}-rest`;
  private readonly limit = limitInBytes();
  private readonly growth = new EventEmitter().setMaxListeners(0);
  private writing: Promise<FilePart> | undefined;
  private written = 0;
  private size = 0;
  private closed = false;

  /** Await each call. When it throws, for the limit or a full disk, the rows before this batch are kept. */
  async append(batch: RowBatch): Promise<void> {
    if (this.closed) throw closedError();
    const kept = (): string => `The first ${counted(this.count, 'row')} are kept.`;
    const length = batch.part?.length ?? batch.bytes.length;
    if (this.size + length > this.limit) {
      const remedy = 'Select fewer rows, export them with `rowglass query --out`, or raise ROWGLASS_SPOOL_LIMIT_MB.';
      const message = `The result reached its limit of ${formatSize(this.limit)} on disk. ${kept()} ${remedy}`;
      throw new RowglassError('system', message, { code: 'SPOOL_LIMIT' });
    }
    try {
      const part = batch.part ?? (await (this.writing = this.write(batch)));
      this.extents.push({ ...part, firstRow: this.count, count: batch.count });
    } catch (error) {
      throw new RowglassError(
        'system',
        `The result could not be stored in ${this.path}. ${kept()} ${messageOf(error)}`,
      );
    }
    this.size += length;
    this.count += batch.count;
    this.growth.emit('grown');
  }

  complete(): void {
    this.isComplete = true;
    this.growth.emit('grown');
  }

  /** Waits until there are this many rows, or no more will come. */
  async waitFor(count: number, signal?: AbortSignal): Promise<void> {
    while (this.count < count && !this.isComplete) await once(this.growth, 'grown', { signal });
  }

  /** The rows that have arrived within a range. Each passes through `convert` at once, so large values are not piled up. */
  async read<Result>(
    offset: number,
    count: number,
    convert: (row: Value[], position: number) => Result,
  ): Promise<Result[]> {
    const results: Result[] = [];
    try {
      for await (const { firstRow, rows } of readSpool(this.extents, { offset, count }))
        results.push(...rows.map((row, index) => convert(row, firstRow + index)));
    } catch (error) {
      throw this.closed ? closedError() : error;
    }
    return results;
  }

  async close(): Promise<void> {
    this.closed = true;
    this.complete();
    await this.writing?.catch(() => undefined);
    await Promise.all([this.path, this.restPath].map((path) => rm(path, { force: true })));
  }

  private async write({ bytes, spoolRest }: RowBatch): Promise<FilePart> {
    const part = { path: this.path, offset: this.written, length: bytes.length };
    await appendFile(this.path, bytes, { mode: 0o600 });
    this.written += bytes.length;
    if (spoolRest && this.extents.length === BATCHES_WRITTEN_HERE) {
      await writeFile(this.restPath, '', { mode: 0o600 });
      spoolRest(this.restPath);
    }
    return part;
  }
}

function closedError(): RowglassError {
  return new RowglassError('cancelled', 'The result has been closed.');
}
