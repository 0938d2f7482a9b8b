import { misuse } from '../../shared/errors';
import { access } from './access';
import { postgres } from './postgres';
import type { Provider } from './provider';
import { sqlite } from './sqlite';
import { sqlserver } from './sqlserver';

/** SQLite comes last, since it claims every file that no other provider knows. */
export const PROVIDERS: readonly Provider[] = [postgres, access, sqlserver, sqlite];

/** The engine of Rowglass's own working files. */
export const LOCAL_PROVIDER: Provider = sqlite;

export function providerOf(id: string): Provider {
  const provider = PROVIDERS.find((candidate) => candidate.id === id);
  if (provider) return provider;
  throw misuse(`There is no provider “${id}”. Use one of: ${PROVIDERS.map((known) => known.id).join(', ')}.`);
}
