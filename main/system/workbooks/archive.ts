import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { RowglassError, messageOf, misuse } from '../../../shared/errors';
import { refuseByParts, refuseByStart } from './other-formats';

/** Element names come without their namespace prefix. */
export interface XmlListener {
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

const LONGEST_TAG = 1000;

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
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
    await refuseByStart(path);
    let zip: ZipFile | undefined;
    try {
      const opened = await promisify<string, yauzl.Options, ZipFile>(yauzl.open)(path, { autoClose: false });
      zip = opened;
      const entries = new Map<string, Entry>();
      opened.on('entry', (entry: Entry) => entries.set(entry.fileName.toLowerCase(), entry));
      await new Promise((resolve, reject) => opened.on('end', resolve).on('error', reject));
      refuseByParts(path, [...entries.keys()]);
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

  private async unpack(part: string): Promise<{ entry: Entry; chunks: AsyncIterable<Buffer> }> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw new Error(`${part} is missing`);
    return new Promise((resolve, reject) =>
      this.zip.openReadStream(entry, (error, chunks) => (error ? reject(error) : resolve({ entry, chunks }))),
    );
  }

  /** The first group of each match of a pattern that starts with `<` and stays within that tag. */
  async search(part: string, pattern: RegExp): Promise<string[]> {
    const found: string[] = [];
    let rest = '';
    try {
      for await (const chunk of (await this.unpack(part)).chunks) {
        const text = rest + chunk.toString('latin1');
        const end = Math.max(text.lastIndexOf('<'), text.length - LONGEST_TAG, 0);
        for (const [, group = ''] of text.slice(0, end).matchAll(pattern)) found.push(group);
        rest = text.slice(end);
      }
    } catch (error) {
      throw damaged(this.path, error);
    }
    return found;
  }

  /** Pauses after each piece of the part, and gives how much of it has been read, from 0 to 1. */
  async *stream(part: string, listener: XmlListener): AsyncGenerator<number, void> {
    const parser = new SaxesParser({ position: false, xmlns: false });
    parser.on('opentag', ({ name, attributes }) => listener.open?.(localName(name), attributes));
    parser.on('closetag', ({ name }) => listener.close?.(localName(name)));
    for (const event of ['text', 'cdata'] as const) parser.on(event, (text) => listener.text?.(text));
    try {
      const { entry, chunks } = await this.unpack(part);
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
