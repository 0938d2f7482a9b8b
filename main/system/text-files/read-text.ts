import { misuse } from '../../../shared/errors';
import { type DetectedEncoding, detectEncoding } from './encoding';
import { readPieces } from './read-pieces';

/** Gives the text of each chunk in turn, without a byte-order mark. No chunk means the end. */
type Decoder = (chunk?: Buffer) => string;

function unicodeDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk) => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      const remedy = 'Choose the encoding that it was saved in, or save it again as UTF-8.';
      throw misuse(`The file is not valid ${encoding.toUpperCase()}. ${remedy}`);
    }
  };
}

async function decoderFor(encoding: string): Promise<Decoder> {
  if (/^(utf-?8|utf-16[lb]e)$/i.test(encoding)) return unicodeDecoder(encoding);
  const { default: iconv } = await import('iconv-lite');
  const unknown = misuse(`There is no encoding “${encoding}”. Use a name such as utf-8, utf-16le or windows-1252.`);
  if (!iconv.encodingExists(encoding)) throw unknown;
  const decoder = iconv.getDecoder(encoding);
  return (chunk) => (chunk ? decoder.write(chunk) : (decoder.end() ?? ''));
}

export async function decodeText(bytes: Uint8Array, given?: string): Promise<DetectedEncoding & { text: string }> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const found = given ? { encoding: given, confidence: 'certain' as const } : await detectEncoding([buffer]);
  const decode = await decoderFor(found.encoding);
  return { ...found, text: decode(buffer) + decode() };
}

/** A file's text in pieces, in flat memory. `onRead` is told how many bytes have been read. */
export async function* streamText(
  path: string,
  encoding: string,
  onRead?: (bytes: number) => void,
): AsyncGenerator<string, void> {
  const decode = await decoderFor(encoding);
  let bytesRead = 0;
  for await (const piece of readPieces(path, 8 * 1024)) {
    bytesRead += piece.length;
    onRead?.(bytesRead);
    yield decode(piece);
  }
  yield decode();
}
