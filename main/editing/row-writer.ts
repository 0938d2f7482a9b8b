import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { misuse } from '../../shared/errors';
import type { RowChange, StagedValue } from '../../shared/ipc/editing';
import { counted, valueText } from '../../shared/values/text';
import type { Value } from '../../shared/values/value';
import type { SavePlan } from './save-plan';
import { changeSql } from './statements';
import type { Read, TableSql } from './table-sql';

/** Writes the changes of one save, each as one statement with bound values, inside its caller's transaction. */
export class RowWriter {
  /** By id, the keys that the written rows now have. */
  readonly keys = new Map<string, Value[]>();

  /** `folder` holds the staged files. */
  constructor(
    private readonly read: Read,
    private readonly plan: SavePlan,
    private readonly folder: string,
  ) {}

  async write(change: RowChange): Promise<void> {
    const { plan, read } = this;
    const sql = plan.sqlOf(change.table);
    const values = new Map<StagedValue, Value>();
    for (const { staged } of change.values) values.set(staged, await this.valueOf(staged));
    const bindings = sql.bindings();
    const statement = changeSql(plan, change, (staged, column) =>
      bindings.add(staged.kind === 'value' ? staged.value : (values.get(staged) ?? null), column),
    );
    const text = change.kind === 'insert' ? statement : plan.provider.writing.counted(statement);
    const rows = await read({ text, parameters: bindings.parameters });
    await this.checkCount(sql, change, change.kind === 'insert' ? rows.length : Number(rows[0]?.[0]));
    const written = new Map(change.values.map(({ column, staged }) => [column, values.get(staged) ?? null]));
    const key = sql.table.rowKey.map(
      ({ name }, index) =>
        (change.kind === 'insert' ? rows[0]?.[index] : (written.get(name) ?? change.key[index])) ?? null,
    );
    if (change.kind === 'delete' || key.length === 0) return;
    this.keys.set(change.id, key);
    await this.checkStored(sql, key, written);
  }

  private async valueOf(given: StagedValue): Promise<Value> {
    const staged = this.plan.resolve(given);
    if (staged.kind === 'value') return staged.value;
    if (staged.kind === 'unfit') throw misuse(staged.problem);
    if (staged.kind === 'file') return readFile(join(this.folder, staged.file));
    const sql = this.plan.sqlOf(this.plan.change(staged.row).table);
    const { rowKey } = sql.table;
    const key = this.keys.get(staged.row);
    if (!key) {
      throw misuse(`It needs the ${staged.column} of a new row that cannot be saved before it. Save that row first.`);
    }
    const inKey = key[rowKey.findIndex(({ name }) => name === staged.column)];
    return inKey ?? (await sql.select(this.read, sql.list([sql.column(staged.column)]), rowKey, [key]))[0]?.[0] ?? null;
  }

  private async checkCount(sql: TableSql, { kind, key }: RowChange, count: number): Promise<void> {
    if (count === 1) return;
    // The row was there, and locked, when the save began: only the save's own cascade can have taken it.
    const isGone = count === 0 && kind !== 'insert' && (await sql.count(this.read, sql.table.rowKey, key)) === 0;
    if (isGone && kind === 'delete') return;
    if (isGone) throw misuse('Another of these changes deletes this row or changes its key. Revert one of the two.');
    throw misuse(
      `The statement affected ${counted(count, 'row')} instead of exactly one. A trigger, a rule or a row policy of ${sql.table.name} may be in the way.`,
    );
  }

  private async checkStored(sql: TableSql, key: Value[], written: Map<string, Value>): Promise<void> {
    const { rowKey } = sql.table;
    // Engines pad text, and triggers often change its case.
    const plain = (text: string): string => text.trimEnd().toLowerCase();
    for (const [name, value] of written) {
      const column = sql.column(name);
      if (typeof value !== 'string' || !sql.provider.writing.mayAlter(value, column)) continue;
      const [[found] = []] = await sql.select(this.read, sql.list([column]), rowKey, [key]);
      const stored = valueText(found ?? '');
      if (plain(stored) === plain(value)) continue;
      const instead = found === undefined ? '' : `: the database would store “${stored.slice(0, 60)}”`;
      throw misuse(`${name} (${column.dataType}) cannot hold “${value.slice(0, 60)}”${instead}.`);
    }
  }
}
