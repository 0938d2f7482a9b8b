/** The pragmas say nothing of checks, names, collations and conflict clauses, so a design is read from the CREATE text. */
import type { ObjectName } from '../../../../../shared/catalog';
import {
  type ColumnDesign,
  type Constraint,
  type KeyPart,
  type TableDesign,
  isKey,
  stated,
} from '../../../../../shared/table-design';
import type { Query } from '../../../seam/catalog';
import { DdlText, readConflict, readConstraint, readDeferral, readIndex } from '../../../seam/ddl-reader';
import { integerKeyColumn } from '../sql/ddl';
import { syntax } from '../sql/syntax';

const TABLE_CLAUSES = ['CONSTRAINT', 'PRIMARY', 'UNIQUE', 'CHECK', 'FOREIGN'];
const COLUMN_CLAUSES = [
  ...TABLE_CLAUSES,
  ...['NOT', 'NULL', 'DEFAULT', 'COLLATE', 'REFERENCES', 'DEFERRABLE', 'GENERATED ALWAYS', 'AS'],
];

/** SQLite ignores the case of A to Z only. */
const folded = (name: string): string => name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

class TableReader {
  private readonly columns: ColumnDesign[] = [];
  private readonly constraints: Constraint[] = [];
  private readonly omitted: string[] = [];
  private isAutoincrement = false;
  private canBeRowid = true;

  read(sql: string): Omit<TableDesign, keyof ObjectName> {
    const { columns, constraints, omitted } = this;
    const text = DdlText.of(sql, syntax);
    text.until(['USING', '(']);
    if (text.take('USING')) return { columns, constraints, options: { module: text.text } };
    for (const element of text.list()) {
      const isColumn = !TABLE_CLAUSES.some((word) => element.sees(word));
      const column = isColumn ? { name: element.name(), type: element.until(COLUMN_CLAUSES).text } : undefined;
      if (column) columns.push(column);
      this.readClauses(element, column);
    }
    const options = stated({ withoutRowid: /\bWITHOUT\b/i.test(text.text), isStrict: /\bSTRICT\b/i.test(text.text) });
    const [rowid] = constraints.filter(isKey).flatMap((key) => integerKeyColumn(key, columns) ?? []);
    if (rowid && this.canBeRowid && !options.withoutRowid)
      rowid.identity = stated({ isAutoincrement: this.isAutoincrement });
    return { columns, constraints, ...stated({ options: Object.keys(options).length > 0 && options, omitted }) };
  }

  readonly readPart = (text: DdlText): KeyPart => {
    if (text.takeLast('AUTOINCREMENT')) this.isAutoincrement = true;
    const isDescending = !text.takeLast('ASC') && text.takeLast('DESC');
    const collation = text.sees('COLLATE', -2) && text.next(1, -1).text;
    text.takeLast('COLLATE');
    const expression = text.text;
    while (text.length > 2 && text.sees('(') && text.sees(')', -1)) text = text.next(text.length - 2, 1);
    const column = text.length === 1 ? this.declared(text.name()) : undefined;
    return { ...(column === undefined ? { expression } : { column }), ...stated({ collation, isDescending }) };
  };

  private declared(name: string): string | undefined {
    return this.columns.find((column) => folded(column.name) === folded(name))?.name;
  }

  private readClauses(text: DdlText, column: ColumnDesign | undefined): void {
    let lastName: string | undefined;
    while (text.length > 0) {
      let name: string | undefined;
      while (text.take('CONSTRAINT')) lastName = name = text.name();
      const constraint = readConstraint(text, this.readPart, column?.name);
      // SQLite's errors call a check by the last name since the comma, even if that was given to something else.
      if (constraint)
        this.add({ ...stated({ name: constraint.kind === 'check' ? lastName : name }), ...constraint }, column);
      else if (text.length > 0 && !(column && this.readColumnClause(text, column, stated({ name }))))
        this.omitted.push(`the clause ${text.until(COLUMN_CLAUSES, 1).text}`);
    }
  }

  private add(constraint: Constraint, column: ColumnDesign | undefined): void {
    if (constraint.kind === 'foreignKey')
      constraint.columns = constraint.columns.map((name) => this.declared(name) ?? name);
    // PRIMARY KEY DESC on a column is never the rowid. It is written on the column again, and so comes first.
    const isInline = column && constraint.kind === 'primaryKey' && constraint.parts[0]?.isDescending;
    if (isInline) this.canBeRowid = false;
    this.constraints.splice(isInline ? 0 : this.constraints.length, 0, constraint);
  }

  private readColumnClause(text: DdlText, column: ColumnDesign, named: { name?: string }): boolean {
    if (text.take('NOT NULL')) column.notNull = { ...named, ...readConflict(text) };
    else if (text.take('NULL')) readConflict(text);
    else if (text.take('AUTOINCREMENT')) this.isAutoincrement = true;
    else if (text.take('COLLATE')) column.collation = text.next().text;
    else if (text.take('DEFAULT')) column.default = { ...named, expression: text.until(COLUMN_CLAUSES, 1).text };
    else if (text.take('GENERATED ALWAYS AS') || text.take('AS'))
      column.computed = { expression: text.group().text, isStored: !text.take('VIRTUAL') && text.take('STORED') };
    else if (text.sees('DEFERRABLE') || text.sees('NOT DEFERRABLE'))
      Object.assign(this.constraints.findLast(({ kind }) => kind === 'foreignKey') ?? {}, readDeferral(text));
    else return false;
    return true;
  }
}

export async function readDesign(query: Query, { name }: ObjectName): Promise<TableDesign | undefined> {
  const rows = await query(
    'SELECT type, name, sql FROM sqlite_schema WHERE tbl_name = @name COLLATE NOCASE AND sql IS NOT NULL ORDER BY rowid',
    { name },
  );
  const stored = (wanted: string): { name: string; sql: string }[] =>
    rows.flatMap(([type, own, sql]) => (type === wanted ? { name: String(own), sql: String(sql) } : []));
  const [table] = stored('table');
  if (!table) return undefined;
  const reader = new TableReader();
  const design = reader.read(table.sql);
  const indexes = stored('index').map((index) => readIndex(DdlText.of(index.sql, syntax), index.name, reader.readPart));
  const triggers = stored('trigger').map(({ sql }) => sql);
  return { schema: '', name: table.name, ...design, ...stated({ indexes, triggers }) };
}
