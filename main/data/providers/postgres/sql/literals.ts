/** Quotes text, and takes apart that of arrays, rows and ranges. The server has accepted those, so nothing checks them. */

const QUOTED = String.raw`"(?:[^"\\]+|\\.)*"`;

function unescaped(text: string): string {
  return text.replace(/\\(.)|"/gs, (_, escaped?: string) => escaped ?? '');
}

/** The elements of all dimensions, without the NULLs. */
export function arrayElements(text: string, delimiter: string): string[] {
  const element = new RegExp(String.raw`(?:${QUOTED}|\\.|[^{}"\\${delimiter.replace(/\W/, '\\$&')}])+`, 'gs');
  const written = text.slice(text.indexOf('{')).match(element) ?? [];
  return written
    .map((part) => part.replace(/^\s+|(?<![\\\s])\s+$/g, ''))
    .filter((part) => !/^(NULL)?$/i.test(part))
    .map(unescaped);
}

/** The fields of a row or the bounds of a range, in order. One that is left out is NULL. */
export function rowFields(text: string): (string | null)[] {
  if (/^\s*empty\s*$/i.test(text)) return [];
  const fields = `${text.trim().slice(1, -1)},`.matchAll(new RegExp(String.raw`((?:${QUOTED}|\\.|[^,"\\])*),`, 'gs'));
  return Array.from(fields, ([, field]) =>
    // Inside quotes, a doubled quote stands for one.
    field ? unescaped(field.replace(new RegExp(`\\\\.|(?:${QUOTED})+`, 'gs'), escapeDoubledQuotes)) : null,
  );
}

function escapeDoubledQuotes(quoted: string): string {
  if (!quoted.startsWith('"')) return quoted;
  return quoted.slice(1, -1).replace(/\\.|""/gs, (pair) => (pair === '""' ? '\\"' : pair));
}

export function multirangeRanges(text: string): string[] {
  return text.match(new RegExp(String.raw`[[(](?:${QUOTED}|\\.|[^\])"\\])*[\])]`, 'gs')) ?? [];
}

/** With `E`, a backslash means the same whatever `standard_conforming_strings` is. */
export function quoteText(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes('\\') ? `E${quoted.replaceAll('\\', '\\\\')}` : quoted;
}
