import { open } from 'node:fs/promises';
import { type RowglassError, misuse } from '../../../shared/errors';

const FORMATS = {
  xls: ['an old .xls workbook', 'Save it from Excel as .xlsx.'],
  encrypted: ['a workbook with a password', 'Remove the password in Excel, under File › Info, and save a copy.'],
  compound: ['an old .xls workbook or has a password', 'Save it from Excel as .xlsx, without a password.'],
  xlsb: ['a binary .xlsb workbook', 'Save it from Excel as .xlsx.'],
  ods: ['an OpenDocument spreadsheet (.ods)', 'Save it from LibreOffice or Excel as .xlsx.'],
  numbers: ['an Apple Numbers document', 'Export it from Numbers to Excel or CSV.'],
  xml: ['an Excel 2003 XML spreadsheet', 'Save it from Excel as .xlsx.'],
  html: ['a web page', 'Open it in Excel, and save it as .xlsx.'],
  document: ['a text document or a presentation', 'Paste its table into Excel, and save that as .xlsx.'],
  zip: ['a ZIP archive', 'Unpack it, and choose the file inside.'],
} as const;

type Format = keyof typeof FORMATS;

const COMPOUND_FILE = 'd0cf11e0';
/** What the first bytes hold. An OpenDocument package starts with its media type, unpacked. */
const STARTS: [RegExp, Format][] = [
  [/^PK[^]{28}mimetype[^]{0,60}(opendocument\.spreadsheet|sun\.xml\.calc)/, 'ods'],
  [/^PK[^]{28}mimetype[^]{0,60}opendocument\.(text|presentation)/, 'document'],
  [/^\W{0,9}<\?xml[^]*<office:document/, 'ods'],
  [/^\W{0,9}<\?xml[^]*urn:schemas-microsoft-com:office:spreadsheet/, 'xml'],
  [/^\W{0,9}<(!doctype html|html|table)/i, 'html'],
];
const PARTS: [RegExp, Format][] = [
  [/^xl\/workbook\.bin$/, 'xlsb'],
  [/^(word|ppt)\//, 'document'],
  [/\.iwa$|(^|\/)index\.zip$/, 'numbers'],
  [/^content\.xml$/, 'ods'],
];

export function otherFormat(path: string, format: Format): RowglassError {
  const [name, remedy] = FORMATS[format];
  return misuse(`${path} is ${name}, so Rowglass cannot read it. ${remedy}`);
}

/** Names a spreadsheet of another format by its first bytes, whatever its extension says. */
export async function refuseByStart(path: string): Promise<void> {
  await using file = await open(path);
  const read = async (position: number): Promise<Buffer> =>
    (await file.read(Buffer.alloc(4096), 0, 4096, position)).buffer;
  const head = await read(0);
  const format = STARTS.find(([start]) => start.test(head.toString('latin1')))?.[1];
  if (format) throw otherFormat(path, format);
  if (head.toString('hex', 0, 4) !== COMPOUND_FILE) return;
  // The header gives the size of a sector, and the sector in which the names of the file's streams start.
  const sectorSize = head.readUInt16LE(30) === 12 ? 4096 : 512;
  const names = (await read((head.readUInt32LE(48) + 1) * sectorSize)).toString('utf16le');
  if (/EncryptedPackage|EncryptionInfo|DataSpaces/.test(names)) throw otherFormat(path, 'encrypted');
  throw otherFormat(path, /Workbook|Book\0/.test(names) ? 'xls' : /WordDocument/.test(names) ? 'document' : 'compound');
}

/** The same for a ZIP file, by the lower-case names of its parts. */
export function refuseByParts(path: string, parts: string[]): void {
  const format = PARTS.find(([name]) => parts.some((part) => name.test(part)))?.[1];
  const isOffice = parts.some((part) => /^(_rels|xl)\//.test(part));
  if (format && !parts.includes('xl/workbook.xml')) throw otherFormat(path, format);
  if (!isOffice) throw otherFormat(path, 'zip');
}
