import type { Provider } from '../../seam/provider';
import { catalog } from './catalog/catalog';
import { capabilities, dialect } from './sql/dialect';
import { syntax } from './sql/syntax';
import { planning } from './sql/planning';
import { checkStatement } from './sql/psql';
import { targets } from './connecting/target';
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
  loadDriver: async () => (await import('./commands/driver')).driver,
};
