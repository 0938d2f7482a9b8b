import { EventEmitter, once } from 'node:events';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { RowglassError, messageOf } from '../../shared/errors';
import { counted, formatSize } from '../../shared/values/text';
import type { Value } from '../../shared/values/value';
import { RowBatch } from '../providers/row-batch';
import { scratchPath } from '../storage/scratch';

interface Extent {
  firstRow: number;
  count: number;
  offset: number;
  length: number;
}

/** What another process needs to read a spool. */
export interface SpoolFile {
  path: string;
  extents: Extent[];
}

const DEFAULT_LIMIT_MEGABYTES = 4096;

function limitInBytes(): number {
  return (Number(process.env.ROWGLASS_SPOOL_LIMIT_MB) || DEFAULT_LIMIT_MEGABYTES) * 1024 * 1024;
}

async function readExtent(file: FileHandle, { count, offset, length }: Extent): Promise<RowBatch> {
  const { buffer } = await file.read(Buffer.allocUnsafe(length), 0, length, offset);
  return RowBatch.fromBytes(count, buffer);
}

/** Reads a whole spool forward. */
export async function* readSpool({ path, extents }: SpoolFile): AsyncGenerator<RowBatch, void> {
  if (extents.length === 0) return;
  const file = await open(path);
  try {
    for (const extent of extents) yield await readExtent(file, extent);
  } finally {
    await file.close();
  }
}

/** Rows on disk: written once, forward, and read at random meanwhile. Memory holds one entry a batch. */
export class Spool {
  count = 0;
  /** No more rows will come. */
  isComplete = false;
  private readonly path = scratchPath('spool');
  private readonly extents: Extent[] = [];
  private readonly growth = new EventEmitter().setMaxListeners(0);
  private file: Promise<FileHandle> | undefined;
  private size = 0;
  private closed = false;

  get asFile(): SpoolFile {
    return { path: this.path, extents: this.extents };
  }

  /** Await each call. When it throws, for the limit or a full disk, the rows before this batch are kept. */
  async append({ count, bytes }: RowBatch): Promise<void> {
    if (this.closed) throw closedError();
    const kept = `The first ${counted(this.count, 'row')} are kept.`;
    if (this.size + bytes.length > limitInBytes()) {
      const remedy = 'Select fewer rows, export them with `rowglass query --out`, or raise ROWGLASS_SPOOL_LIMIT_MB.';
      const message = `The result reached its limit of ${formatSize(limitInBytes())} on disk. ${kept} ${remedy}`;
      throw new RowglassError('system', message, { code: 'SPOOL_LIMIT' });
    }
    try {
      await (await (this.file ??= open(this.path, 'ax+', 0o600))).appendFile(bytes);
    } catch (error) {
      throw new RowglassError('system', `The result could not be stored in ${this.path}. ${kept} ${messageOf(error)}`);
    }
    this.extents.push({ firstRow: this.count, count, offset: this.size, length: bytes.length });
    this.size += bytes.length;
    this.count += count;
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
    const wanted = this.extents.filter(
      (extent) => extent.firstRow < offset + count && extent.firstRow + extent.count > offset,
    );
    for (const extent of wanted) {
      if (this.closed || !this.file) throw closedError();
      const { rows } = await readExtent(await this.file, extent);
      const first = Math.max(offset, extent.firstRow);
      const part = rows.slice(first - extent.firstRow, offset + count - extent.firstRow);
      results.push(...part.map((row, index) => convert(row, first + index)));
    }
    return results;
  }

  async close(): Promise<void> {
    this.closed = true;
    this.complete();
    await (await this.file?.catch(() => undefined))?.close();
    await rm(this.path, { force: true });
  }
}

function closedError(): RowglassError {
  return new RowglassError('cancelled', 'The result has been closed.');
}
