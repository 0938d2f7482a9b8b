import type { ObjectName } from '../../../shared/catalog';
import { canonicalText, stageText } from '../../../shared/editing/staged-value';
import type { ParentRow } from '../../../shared/ipc/editing';
import type { Column, Value } from '../../../shared/values/value';
import { findSql } from '../browsing/conditions';
import type { Term } from '../browsing/formula';
import { type Read, TableSql } from '../browsing/table-sql';
import type { OpenDatabase } from '../databases/open-database';

const LONGEST_LABEL = 200;

/** The rows that a foreign key can refer to, by their names. */
export class ParentRows {
  private readonly keys: Column[];
  private readonly label: Term;
  private readonly list: string;
  private readonly isNamed: boolean;

  private constructor(
    private readonly read: Read,
    private readonly sql: TableSql,
    columns: string[],
    labelColumns: string[],
  ) {
    const { dialect } = sql.provider;
    const texts = sql
      .terms(sql.named(labelColumns))
      .map(({ expression, column }) => dialect.asText(expression, column));
    this.keys = sql.named(columns);
    this.label = { expression: dialect.joinTexts(texts), column: { name: 'label', dataType: '', valueType: 'text' } };
    this.list = `${this.label.expression}, ${sql.list(this.keys)}`;
    this.isNamed = labelColumns.some((name) => !columns.includes(name));
  }

  static async of(
    database: OpenDatabase,
    { table, columns, labelColumns }: { table: ObjectName; columns: string[]; labelColumns: string[] },
    signal: AbortSignal,
  ): Promise<ParentRows> {
    const sql = new TableSql(database.provider, await database.table(table, signal));
    return new ParentRows((statement) => database.read(statement, signal), sql, columns, labelColumns);
  }

  async find(text: string, limit: number): Promise<ParentRow[]> {
    const { sql, label } = this;
    const { dialect } = sql.provider;
    const bindings = sql.bindings();
    const keys = sql.terms(this.keys);
    const conditions = keys.map(({ expression }) => `${expression} IS NOT NULL`);
    if (text !== '') conditions.push(`(${findSql(text, [label, ...keys], dialect, bindings)})`);
    const order = (this.isNamed ? [label, ...keys] : keys).map(({ expression, column }) =>
      dialect.comparable(expression, column),
    );
    const statement = `SELECT ${this.list} ${sql.from} WHERE ${conditions.join(' AND ')} ${dialect.page(order, '0', String(limit))}`;
    const containing = await this.read({ text: statement, parameters: bindings.parameters });
    const exact = await this.withKey(text);
    const others = containing.filter(
      (row) => !exact.some((other) => this.keyText(other.slice(1)) === this.keyText(row.slice(1))),
    );
    return [...exact, ...others].map(toParentRow);
  }

  async names(keys: Value[][]): Promise<(string | null)[]> {
    const exactText = (key: Value[]): string => this.keyText(key);
    const looseText = (key: Value[]): string => this.keyText(key, (text) => text.trimEnd().toLowerCase());
    const exact = await this.labelsBy(exactText, keys);
    // Whatever the other keys find by themselves, the engine has matched by ignoring case or padding.
    const others = keys.filter((key) => !exact.has(exactText(key)));
    const loose = await this.labelsBy(looseText, others);
    return keys.map((key) => exact.get(exactText(key)) ?? loose.get(looseText(key)) ?? null);
  }

  private async labelsBy(textOf: (key: Value[]) => string, keys: Value[][]): Promise<Map<string, string>> {
    const rows = (await this.sql.select(this.read, this.list, this.keys, keys)).map(toParentRow);
    return new Map(rows.map(({ values, label }) => [textOf(values), label]));
  }

  /** The row whose key is the text, which a long list of rows that merely contain it could leave out. */
  private async withKey(text: string): Promise<Value[][]> {
    const [only, ...others] = this.keys;
    const staged = only && others.length === 0 && text !== '' ? stageText(text, only, {}) : undefined;
    if (staged?.kind !== 'value') return [];
    // A server refuses a number beyond the key's type, and then no row has it.
    return this.sql.select(this.read, this.list, this.keys, [[staged.value]]).catch(() => []);
  }

  private keyText(key: Value[], fold: (text: string) => string = String): string {
    return JSON.stringify(this.keys.map((column, index) => fold(canonicalText(key[index] ?? '', column))));
  }
}

function toParentRow([label, ...values]: Value[]): ParentRow {
  return {
    values,
    label: String(label ?? '')
      .slice(0, LONGEST_LABEL)
      .trim(),
  };
}
