import type { Relation } from '../../../../shared/catalog';
import { groupBy } from '../../../../shared/group-by';
import type { AccessFile } from './access-file';

export interface Relationship extends Pick<Relation, 'name' | 'childColumns' | 'parentColumns' | 'onDelete'> {
  child: string;
  parent: string;
  cascadesUpdates: boolean;
}

/** A hidden table that holds the attachments or the several values of one column. */
export interface ValueTable {
  source: string;
  /** What it is called in the copy. */
  name: string;
  relationship: Relationship;
}

const FLAGS = { notEnforced: 0x2, cascadesUpdates: 0x100, cascadesDeletes: 0x1000, setsNull: 0x2000 };

function deleteAction(flags: number): Relation['onDelete'] {
  if (flags & FLAGS.notEnforced) return undefined;
  return flags & FLAGS.cascadesDeletes ? 'cascade' : flags & FLAGS.setsNull ? 'set null' : 'no action';
}

/** One row for each column of a relationship. */
export function readRelationships(file: AccessFile): Relationship[] {
  const rows = file.systemRows('MSysRelationships').sort((left, right) => Number(left.icolumn) - Number(right.icolumn));
  return groupBy(rows, (row) => String(row.szRelationship)).map(([name, parts]) => ({
    name,
    child: String(parts[0].szObject),
    childColumns: parts.map((part) => String(part.szColumn)),
    parent: String(parts[0].szReferencedObject),
    parentColumns: parts.map((part) => String(part.szReferencedColumn)),
    onDelete: deleteAction(Number(parts[0].grbit)),
    cascadesUpdates: (Number(parts[0].grbit) & FLAGS.cascadesUpdates) !== 0,
  }));
}

export function readValueTables(file: AccessFile): ValueTable[] {
  return file.systemRows('MSysComplexColumns').flatMap((row) => {
    const [parent, source] = [file.nameAt(Number(row.ConceptualTableID)), file.nameAt(Number(row.FlatTableID))];
    if (!parent || !source || !file.tableNames.includes(parent)) return [];
    const column = String(row.ColumnName);
    // The key is `_` and the name that the column had when it was made.
    const key = file
      .table(source)
      .columns.find(({ type, autoLong, name }) => type === 'long' && !autoLong && name.startsWith('_'));
    // Access allows no dot in a name, so this one is free.
    const name = `${parent}.${column}`;
    const relationship: Relationship = {
      name,
      child: name,
      childColumns: [key?.name ?? `_${column}`],
      parent,
      parentColumns: [column],
      onDelete: 'cascade',
      cascadesUpdates: false,
    };
    return { source, name, relationship };
  });
}
