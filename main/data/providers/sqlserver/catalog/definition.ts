import type { DatabaseObject } from '../../../../../shared/catalog';
import { misuse } from '../../../../../shared/errors';
import type { Query } from '../../../seam/catalog';
import { ddl } from '../sql/ddl';
import { readDesign } from './design';
import { objectId } from './table';

/** The server keeps no text for a table, so that is written from its design. */
export async function readDefinition(query: Query, object: DatabaseObject): Promise<string> {
  const design = object.kind === 'table' && (await readDesign(query, object));
  if (design) return [`${ddl.createTable(design).join(';\n\n')};`, ...(design.triggers ?? [])].join('\nGO\n');
  const text = (await query('SELECT OBJECT_DEFINITION(OBJECT_ID(@object))', objectId(object)))[0]?.[0];
  if (text) return String(text).trim();
  throw misuse(
    `The server gives no text for ${object.name}. It is encrypted or CLR code, or you need the VIEW DEFINITION permission.`,
  );
}
