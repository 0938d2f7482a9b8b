import { misuse } from '../../../shared/errors';
import { access } from './access';
import { excel } from './excel';
import { postgres } from './postgres';
import type { Provider } from '../seam/provider';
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
