import { type Relation, sameObject } from '../../../../shared/catalog';
import type { Database } from '../../shell/database';

export function refersToItself({ child, parent }: Relation): boolean {
  return sameObject(child, parent);
}

/** What a parent's child rows are called: their table, with their key where the table alone would not say. */
export function relationTitle(database: Database, relation: Relation): string {
  const name = database.nameOf(relation.child);
  const alike = database.childRelations(relation.parent).filter(({ child }) => sameObject(child, relation.child));
  return refersToItself(relation) || alike.length > 1 ? `${name} by ${relation.childColumns.join(', ')}` : name;
}
