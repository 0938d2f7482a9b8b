import type { Table, TableColumn } from '../../../shared/catalog';
import type { ValueLimits } from '../../../shared/editing/limits';
import { misuse } from '../../../shared/errors';
import type { Column, Value } from '../../../shared/values/value';
import { keysSql } from './conditions';
import type { Term } from './formula';
import { childrenSql } from './relation-sql';
import { Bindings, type Statement } from '../../data/classes/statement';
import { quoteObject } from '../../data/seam/dialect';
import type { Provider } from '../../data/seam/provider';

/** Runs a statement and gives the rows of its last result. */
export type Read = (statement: Statement) => Promise<Value[][]>;

const MOST_KEYS_AT_ONCE = 400;

export function limitsOf({ writing, capabilities }: Provider, column: Column): ValueLimits {
  return { ...writing.range(column), ...writing.limits(column), bytes: capabilities.maxValueSize };
}

/** Reads the rows of one table that have given values. */
export class TableSql {
  readonly from: string;

  constructor(
    readonly provider: Provider,
    readonly table: Table,
  ) {
    this.from = `FROM ${quoteObject(provider.dialect, table)} t`;
  }

  column(name: string): TableColumn {
    const column = this.table.columns.find((candidate) => candidate.name === name);
    if (!column) throw misuse(`${this.table.name} no longer has a column ${name}. Revert the change and refresh.`);
    return column;
  }

  columns(names: string[]): TableColumn[] {
    return names.map((name) => this.column(name));
  }

  terms(columns: readonly Column[]): Term[] {
    return columns.map((column) => ({ expression: `t.${this.provider.dialect.quote(column.name)}`, column }));
  }

  list(columns: readonly Column[]): string {
    return this.terms(columns)
      .map(({ expression }) => expression)
      .join(', ');
  }

  bindings(): Bindings {
    return new Bindings(this.provider.capabilities.looseTypes);
  }

  /**
   * Conditions that between them find the rows with these values, each within the engine's count of parameters.
   * With `parents`, the values are of those columns, and the rows their children.
   */
  *matching(columns: readonly Column[], keys: Value[][], parents?: readonly Column[]): Generator<Required<Statement>> {
    const { capabilities, dialect } = this.provider;
    const step = Math.min(Math.floor(capabilities.maxParameters / columns.length), MOST_KEYS_AT_ONCE);
    for (let start = 0; start < keys.length; start += step) {
      const bindings = this.bindings();
      const [terms, part] = [this.terms(columns), keys.slice(start, start + step)];
      const text = parents
        ? childrenSql(dialect, parents, terms, part, bindings)
        : keysSql(terms, part, dialect, bindings);
      yield { text, parameters: bindings.parameters };
    }
  }

  /** `list` is a SELECT list. */
  async select(read: Read, list: string, by: readonly Column[], keys: Value[][]): Promise<Value[][]> {
    const parts: Value[][][] = [];
    for (const { text, parameters } of this.matching(by, keys))
      parts.push(await read({ text: `SELECT ${list} ${this.from} WHERE ${text}`, parameters }));
    return parts.flat();
  }

  async count(read: Read, by: readonly Column[], key: Value[]): Promise<number> {
    return Number((await this.select(read, this.provider.dialect.count('*'), by, [key]))[0]?.[0]);
  }
}
