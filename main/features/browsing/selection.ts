import type { Table } from '../../../shared/catalog';
import { misuse } from '../../../shared/errors';
import type { Field, Filter, Lookup, RowQuery } from '../../../shared/ipc/browsing';
import { readPeriods } from '../../../shared/values/period';
import type { Column } from '../../../shared/values/value';
import type { Bindings } from '../../data/classes/statement';
import type { OpenDatabase } from '../databases/open-database';
import { learnedColumn, sortsAsStored } from './column-survey';
import { filterSql, findSql, isComparison } from './conditions';
import { type Term, computedTerm } from './formula';
import { childOfSql, referenceSql } from './relation-sql';
import type { ShownTerm } from './shown-text';
import { TableSql } from './table-sql';

export interface OrderTerm {
  expression: string;
  descending: boolean;
}

const LABEL: Column = { name: 'label', dataType: '', valueType: 'text' };

/** The pieces of SQL for a row query on a table: its columns, labels, keys, conditions and order. */
export class Selection extends TableSql {
  /** The table's columns, then the computed ones. */
  readonly columns: Term[];
  readonly labels: Term[];
  readonly keys: Term[];
  private readonly sortedAsStored = new Set<Term>();

  private constructor(
    readonly database: OpenDatabase,
    table: Table,
    readonly query: RowQuery,
    lookups: { lookup: Lookup; parent: Table }[],
    private readonly parentKeys: Map<Filter, Column>,
  ) {
    super(database.provider, table);
    const { provider } = this;
    const own = table.columns.map((column) => this.term(column));
    const computed = (query.computed ?? []).map((each, index) =>
      computedTerm(each, provider, own, `rowglass_${index}`),
    );
    this.from = [this.from, ...computed.flatMap(({ join }) => join ?? [])].join(' ');
    this.columns = [...own, ...computed];
    this.labels = lookups.map(({ lookup, parent }) => ({ expression: this.labelSql(lookup, parent), column: LABEL }));
    this.keys = table.rowKey.map((column) => this.term(column));
  }

  static async of(database: OpenDatabase, table: Table, query: RowQuery, signal?: AbortSignal): Promise<Selection> {
    const lookups = [];
    for (const lookup of query.lookups ?? [])
      lookups.push({ lookup, parent: await database.table(lookup.parent, signal) });
    const parentKeys = new Map<Filter, Column>();
    for (const filter of query.filters ?? []) {
      const { parent } = filter;
      if (parent)
        parentKeys.set(
          filter,
          new TableSql(database.provider, await database.table(parent.table, signal)).column(parent.column),
        );
    }
    const selection = new Selection(database, table, query, lookups, parentKeys);
    const { filters = [], sort = [], find } = query;
    // On a server only a column of text can have a spelling, and only a filter by date needs it.
    const compared = filters.filter(
      (filter) =>
        !filter.parent &&
        !filter.exact &&
        (selection.dialect.spelled || (isComparison(filter) && readPeriods(String(filter.value)).length > 0)),
    );
    const searched = selection.columns.flatMap(({ column }, ordinal) =>
      find && column.valueType !== 'text' && column.valueType !== 'any' ? { ordinal } : [],
    );
    await selection.learn(compared, signal);
    if (selection.dialect.spelled) await selection.learn([...sort, ...searched], signal);
    for (const field of sort) await selection.checkOrder(selection.field(field), signal);
    return selection;
  }

  /** Gives these columns their spellings. The catalog knows most of a table's, but none of a view's or a formula's. */
  async learn(fields: Field[], signal?: AbortSignal): Promise<void> {
    for (const term of fields.filter(({ label }) => !label).map((field) => this.field(field))) {
      term.column = await learnedColumn(this, term, signal);
    }
  }

  private async checkOrder(term: Term, signal?: AbortSignal): Promise<void> {
    if (await sortsAsStored(this, term, signal)) this.sortedAsStored.add(term);
  }

  /** What to sort or group by, so that values go by what they mean, however each is spelled. */
  sortKey(term: Term): string {
    return (!this.sortedAsStored.has(term) && this.dialect.spelled?.sortKey(term)) || this.comparable(term);
  }

  field({ ordinal, label }: Field): Term {
    const term = label
      ? this.labels[this.query.lookups?.findIndex((lookup) => lookup.ordinal === ordinal) ?? -1]
      : this.columns[ordinal];
    if (!term) throw misuse(`${this.table.name} has no ${label ? 'lookup on ' : ''}column ${ordinal + 1}. Refresh it.`);
    return term;
  }

  comparable({ expression, column }: Term): string {
    return this.dialect.sortable?.(expression, column) ?? this.dialect.comparable(expression, column);
  }

  /** FROM and WHERE, with the query's filters and any further conditions. */
  fromWhere(bindings: Bindings, ...further: string[]): string {
    const { filters = [], find } = this.query;
    const conditions = [
      ...filters.map((filter) => this.conditionOf(filter, bindings)),
      ...(find
        ? [
            findSql(
              find,
              [...this.columns.map((_, ordinal) => this.shown({ ordinal })), ...this.labels],
              this.dialect,
              bindings,
            ),
          ]
        : []),
      ...further,
    ];
    return conditions.length > 0
      ? `${this.from} WHERE ${conditions.map((part) => `(${part})`).join(' AND ')}`
      : this.from;
  }

  /** The sort, then the key so that ties have an order. The key runs the way the sort ends, so that an index can serve. */
  get order(): OrderTerm[] {
    const { sort = [] } = this.query;
    const descending = sort.at(-1)?.descending ?? false;
    const terms = [
      ...sort.map((key) => ({ expression: this.sortKey(this.field(key)), descending: key.descending })),
      ...this.keys.map((key) => ({ expression: this.comparable(key), descending })),
    ];
    return terms.filter((term, index) => terms.findIndex(({ expression }) => expression === term.expression) === index);
  }

  orderSql(reversed: boolean = false): string[] {
    return this.order.map(({ expression, descending }) => `${expression}${descending === reversed ? '' : ' DESC'}`);
  }

  /** What follows WHERE: the order, and one slice of the rows when `range` is given. */
  ending(bindings: Bindings, range?: { offset: number; count: number; reversed?: boolean }): string {
    const order = this.orderSql(range?.reversed);
    if (range) return this.dialect.page(order, bindings.add(BigInt(range.offset)), bindings.add(BigInt(range.count)));
    return order.length > 0 ? `ORDER BY ${order.join(', ')}` : '';
  }

  private conditionOf(filter: Filter, bindings: Bindings): string {
    const parent = this.parentKeys.get(filter);
    if (parent) return childOfSql(this.dialect, parent, this.field(filter), filter.value, bindings);
    return filterSql(filter, this.shown(filter), this.dialect, bindings);
  }

  private shown(field: Field): ShownTerm {
    const formatting = field.label ? undefined : this.query.formats?.find(({ ordinal }) => ordinal === field.ordinal);
    return { ...this.field(field), formatting };
  }

  /** A subquery rather than a join: a relation that the user defined may match several parents. */
  private labelSql({ columns, parentColumns, labelColumns }: Lookup, parent: Table): string {
    const parentSql = new TableSql(this.provider, parent, 'p');
    const ofParent = (name: string): Term => parentSql.term(parentSql.column(name));
    const texts = labelColumns.map(ofParent).map(({ expression, column }) => this.dialect.asText(expression, column));
    const matches = parentColumns.map((name, index) => {
      const child = this.term(this.column(columns[index] ?? ''));
      return referenceSql(this.dialect, ofParent(name), child);
    });
    const rest = `${parentSql.from} WHERE ${matches.join(' AND ')}`;
    return `(${this.dialect.selectFirst(this.dialect.joinTexts(texts), rest)})`;
  }
}
