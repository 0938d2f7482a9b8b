import { open } from 'node:fs/promises';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { RowglassError, messageOf, misuse } from '../../../shared/errors';

/** Element names come without their namespace prefix. */
export interface XmlListener {
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

const COMPOUND_FILE = 'd0cf11e0';

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

async function refuseOldFormat(path: string): Promise<void> {
  await using file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0);
  if (buffer.toString('hex') !== COMPOUND_FILE) return;
  throw misuse(`${path} is an old .xls workbook or has a password. Save it from Excel as .xlsx, without a password.`);
}

function damaged(path: string, error: unknown): RowglassError {
  if (error instanceof RowglassError) return error;
  return misuse(`${path} is damaged or is no Excel workbook. Save it again from Excel as .xlsx. (${messageOf(error)})`);
}

/** The XML files inside a workbook, by paths whose case does not matter. */
export class Archive implements Disposable {
  private constructor(
    readonly path: string,
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async open(path: string): Promise<Archive> {
    await refuseOldFormat(path);
    let zip: ZipFile | undefined;
    try {
      const opened = await promisify<string, yauzl.Options, ZipFile>(yauzl.open)(path, { autoClose: false });
      zip = opened;
      const entries = new Map<string, Entry>();
      opened.on('entry', (entry: Entry) => entries.set(entry.fileName.toLowerCase(), entry));
      await new Promise((resolve, reject) => opened.on('end', resolve).on('error', reject));
      return new Archive(path, opened, entries);
    } catch (error) {
      zip?.close();
      throw damaged(path, error);
    }
  }

  /** Unpacked, in bytes, or `undefined` where there is no such part. */
  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  /** Pauses after each piece of the part, and gives how much of it has been read, from 0 to 1. */
  async *stream(part: string, listener: XmlListener): AsyncGenerator<number, void> {
    const parser = new SaxesParser({ position: false, xmlns: false });
    parser.on('opentag', ({ name, attributes }) => listener.open?.(localName(name), attributes));
    parser.on('closetag', ({ name }) => listener.close?.(localName(name)));
    for (const event of ['text', 'cdata'] as const) parser.on(event, (text) => listener.text?.(text));
    try {
      const entry = this.entries.get(part.toLowerCase());
      if (!entry) throw new Error(`${part} is missing`);
      const chunks = await new Promise<AsyncIterable<Buffer>>((resolve, reject) =>
        this.zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream))),
      );
      let decoder: InstanceType<typeof TextDecoder> | undefined;
      let [checksum, size] = [0, 0];
      for await (const chunk of chunks) {
        decoder ??= new TextDecoder(chunk[0] === 0xff ? 'utf-16le' : 'utf-8', { fatal: true });
        parser.write(decoder.decode(chunk, { stream: true }));
        checksum = crc32(chunk, checksum);
        size += chunk.length;
        yield size / entry.uncompressedSize;
      }
      parser.close();
      if (checksum !== entry.crc32) throw new Error(`${part} fails its checksum`);
    } catch (error) {
      throw damaged(this.path, error);
    }
  }

  async read(part: string, listener: XmlListener): Promise<void> {
    const pieces = this.stream(part, listener);
    while (!(await pieces.next()).done);
  }

  [Symbol.dispose](): void {
    this.zip.close();
  }
}
