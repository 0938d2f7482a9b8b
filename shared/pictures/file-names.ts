/** In bytes of UTF-8. File systems take 255, and a number and an extension may follow. */
const LONGEST_NAME = 200;
/** What some system forbids or would mistake, the escape itself, and marks that can disguise an extension. */
const UNSAFE = /[\p{Cc}<>:"/\\|?*\u202A-\u202E\u2066-\u2069]|%(?=[\dA-F]{2})|^[. ]|[. ]$/giu;
/** Windows takes these for devices, whatever the extension. */
const DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;

const encoder = new TextEncoder();

function escaped(character: string): string {
  return Array.from(encoder.encode(character), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(
    '',
  );
}

/** A name, without an extension, that is one ordinary file on every system. What cannot stay becomes `%2F` and the like. */
export function safeFileName(text: string): string {
  const name = text.replace(UNSAFE, escaped);
  const safe = DEVICE.test(name) ? name.replace(/^./, escaped) : name;
  const { read } = encoder.encodeInto(safe, new Uint8Array(LONGEST_NAME));
  return safe.slice(0, read) || '_';
}

/** Windows Explorer acts on these as soon as it lists their folder, and may then connect to a server that they name. */
const ACTIVE_EXTENSIONS = ['lnk', 'url', 'scf', 'pif', 'ini'];

/** The extension of a name that a database gives, if it is fit to be used. */
export function extensionIn(name: string): string | undefined {
  const extension = /\.(\d?[a-z][a-z\d]{0,7})$/i.exec(name)?.[1];
  return ACTIVE_EXTENSIONS.includes(extension?.toLowerCase() ?? '') ? undefined : extension;
}

/** The text that `safeFileName` would turn into this name, or else the name itself. */
export function textOfFileName(name: string): string {
  try {
    const text = decodeURIComponent(name.replace(/%(?![\dA-F]{2})/gi, '%25'));
    return safeFileName(text) === name ? text : name;
  } catch {
    return name;
  }
}

/** Equal for names that Windows or macOS would take for one file. */
export function foldedName(name: string): string {
  return name.normalize().toUpperCase().toLowerCase();
}

/** Gives out file names that differ on every system, by numbering as in `a (2).png`. */
export class UniqueFileNames {
  private readonly taken: Set<string>;
  private readonly lastNumbers = new Map<string, number>();

  constructor(taken: string[] = []) {
    this.taken = new Set(taken.map(foldedName));
  }

  take(stem: string, extension: string): string {
    let name = `${stem}.${extension}`;
    const wanted = foldedName(name);
    while (this.taken.has(foldedName(name))) {
      const number = (this.lastNumbers.get(wanted) ?? 1) + 1;
      this.lastNumbers.set(wanted, number);
      name = `${stem} (${number}).${extension}`;
    }
    this.taken.add(foldedName(name));
    return name;
  }
}

/** Where a table keeps the names of the files in a column, as an Access attachment does; else -1. */
export function fileNameOrdinal(columns: { name: string }[], ordinal: number): number {
  const holdsFiles = /^file_?data$/i.test(columns[ordinal]?.name ?? '');
  return holdsFiles ? columns.findIndex(({ name }) => /^file_?name$/i.test(name)) : -1;
}
