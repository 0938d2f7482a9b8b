import { SaxesParser } from 'saxes';
import { misuse } from '../../../shared/errors';

export interface ConfigEntry {
  connectionString: string;
  /** The .NET provider that the string is meant for. */
  providerName?: string;
}

/** Reads an `<add connectionString="…"/>` element of a .NET config file, alone or with the elements around it. */
export function readConfigElement(xml: string): ConfigEntry {
  const entries: (ConfigEntry & { name?: string })[] = [];
  const parser = new SaxesParser({ fragment: true });
  parser.on('opentag', ({ attributes }) => {
    const { connectionString, providerName, name } = attributes as Record<string, string | undefined>;
    if (typeof connectionString === 'string') entries.push({ connectionString, providerName, name });
  });
  // What was pasted is often cut from its surroundings, so only a fault inside a value matters.
  parser.on('error', (error) => {
    if (/entity/.test(error.message)) throw misuse('The XML has a bare &. Write it as &amp;, as the config file must.');
  });
  parser.write(xml).close();
  const [entry, ...others] = entries;
  if (!entry) throw misuse('The XML has no connectionString attribute. Paste one whole <add … /> element.');
  if (others.length === 0) return entry;
  const names = entries.map(({ name }) => name ?? 'one without a name').join(', ');
  throw misuse(`The XML has ${entries.length} connection strings (${names}). Paste only one <add … /> element.`);
}

/** Reads a `"Name": "…"` line of an appsettings.json file, or gives `undefined` for anything else. */
export function readJsonProperty(text: string): string | undefined {
  const literal = /^"[^"]*"\s*:\s*(".*"),?$/.exec(text)?.[1];
  try {
    return literal && String(JSON.parse(literal));
  } catch {
    throw misuse('The pasted JSON is not one valid "Name": "…" line. Paste one line, or the connection string alone.');
  }
}
