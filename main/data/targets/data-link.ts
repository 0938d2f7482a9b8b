import { readFileSync, statSync } from 'node:fs';
import { messageOf, misuse } from '../../../shared/errors';

const LARGEST_DATA_LINK = 64 * 1024;
const DAMAGED = '\uFFFD';

/** Windows writes UTF-16LE with a byte-order mark, but files that were edited by hand come in any encoding. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  const text = new TextDecoder().decode(bytes);
  // Accented letters that read as UTF-8 show that it is, even if another byte is damaged.
  const isCodePage = text.includes(DAMAGED) && !/[^\p{ASCII}\uFFFD]/u.test(text);
  return isCodePage ? new TextDecoder('windows-1252').decode(bytes) : text;
}

function readBytes(path: string): Uint8Array | undefined {
  try {
    const status = statSync(path);
    return status.isFile() && status.size <= LARGEST_DATA_LINK ? readFileSync(path) : undefined;
  } catch (error) {
    throw misuse(`The Data Link file ${path} cannot be read. ${messageOf(error)}`);
  }
}

/** The connection string in a `.udl` file: what follows the `[oledb]` line, less the comments. */
export function readDataLink(path: string): string {
  const [header, ...lines] = decode(readBytes(path) ?? new Uint8Array())
    .replace(/[\0\cZ]/g, '')
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith(';'));
  if (header?.toLowerCase() === '[oledb]' && lines.some((line) => line.includes(DAMAGED))) {
    throw misuse(`${path} mixes encodings, so a character cannot be read. Save it again as UTF-16 or UTF-8.`);
  }
  if (header?.toLowerCase() === '[oledb]' && lines.length > 0) return lines.join(';');
  throw misuse(`${path} is not a Data Link file. It must hold the line [oledb] and then a connection string.`);
}
