import { misuse } from '../../../shared/errors';
import type { Provider } from '../seam/provider';
import type { Target, TargetSource } from '../targets/target';
import { readTargetSource } from '../targets/target-source';
import { access } from './access';
import { excel } from './excel';
import { postgres } from './postgres';
import { sqlite } from './sqlite';
import { sqlserver } from './sqlserver';

/** Access takes the Jet strings that Excel leaves, and SQLite every file that no other provider knows. */
export const PROVIDERS: readonly Provider[] = [postgres, excel, access, sqlserver, sqlite];

/** The engine of Rowglass's own working files. */
export const LOCAL_PROVIDER: Provider = sqlite;

export function providerOf(id: string): Provider {
  const provider = PROVIDERS.find((candidate) => candidate.id === id);
  if (provider) return provider;
  throw misuse(`There is no provider “${id}”. Use one of: ${PROVIDERS.map((known) => known.id).join(', ')}.`);
}

function unclaimed(source: TargetSource): string {
  const engines = `It opens ${PROVIDERS.map(({ name }) => name).join(', ')}.`;
  if (source.form === 'url') return `Rowglass has no provider for ${source.url.protocol}// URLs. ${engines}`;
  const named = source.form === 'keywords' ? (source.keywords.get('provider') ?? source.keywords.get('driver')) : '';
  if (!named) return `Rowglass has no provider for that database. ${engines}`;
  return `Rowglass does not have the provider or driver “${named}”. ${engines} Use a connection string for one of those, or export the data as CSV and import it.`;
}

/** Reads what a user gave as a database. Opens no connection. */
export function resolveTarget(text: string): Target {
  const source = readTargetSource(text);
  const provider = PROVIDERS.find(({ targets }) => targets.claims(source));
  if (!provider) throw misuse(unclaimed(source));
  return provider.targets.read(source);
}
