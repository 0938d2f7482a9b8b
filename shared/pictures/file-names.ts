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
