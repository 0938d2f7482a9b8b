import type { Provider } from '../provider';
import { catalog } from './catalog';
import { capabilities, dialect } from './dialect';
import { syntax } from './syntax';
import { planning } from './planning';
import { checkStatement } from './psql';
import { targets } from './target';
import { writing } from './writing';

export const postgres: Provider = {
  id: 'postgres',
  name: 'PostgreSQL',
  fileExtensions: [],
  capabilities,
  syntax,
  targets,
  catalog,
  dialect,
  writing,
  planning,
  checkStatement,
  loadDriver: async () => (await import('./driver')).driver,
};
