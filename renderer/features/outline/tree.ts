import type { Relation } from '../../../shared/catalog';
import type { Filter } from '../../../shared/ipc/browsing';
import { call } from '../../base/ipc/call';
import { equalityFilters, valuesOf } from '../../workspace/records/model/master-link';
import type { ViewRow } from '../../workspace/records/model/record-editor';
import { RecordSet } from '../../workspace/records/model/record-set';
import { rowIdentity, treeRelation } from './branch';
import { type OpenRecords, started } from './child-sources';

/** How far a row is looked for, among its siblings and up through its parents. */
const SEARCHED = { rows: 1000, levels: 100 };

/** A table that refers to itself, seen from the top. */
export class Tree {
  private constructor(
    private readonly records: RecordSet,
    private readonly relation: Relation,
    /** Of the column that looks up a row's parent. */
    private readonly ordinal: number,
  ) {}

  /** Nothing for rows that are filtered, since those must be shown wherever in the tree they stand. */
  static of(records: RecordSet): Tree | undefined {
    const { filters, find, link, columns } = records.state;
    const relation = treeRelation(records);
    const column = relation && columns.find(({ lookup }) => lookup?.relation.name === relation.name);
    const isWhole = filters.length === 0 && find === '' && !link;
    return column && isWhole ? new Tree(records, relation, column.ordinal) : undefined;
  }

  /** The rows without a parent, also those whose key dangles. */
  openTop(): OpenRecords {
    return this.open([{ ordinal: this.ordinal, label: true, operator: 'isNull', value: null }]);
  }

  open(filters: Filter[]): OpenRecords {
    const { database, origin, state } = this.records;
    const { sort, choices, hasOwnChoices } = state;
    return started(new RecordSet(database, origin, { filters, sort, choices, hasOwnChoices }));
  }

  /** For each loop, the filters that give one of its rows. */
  async loops(signal: AbortSignal): Promise<{ entries: Filter[][]; isComplete: boolean }> {
    const { child: table, childColumns, parentColumns } = this.relation;
    const input = { database: this.records.database.handle, table, childColumns, parentColumns };
    const { keys, isComplete } = await call('outline.loops', input, { signal });
    return { entries: keys.map((key) => equalityFilters(this.records.state.columns, parentColumns, key)), isComplete };
  }

  /** The identities of a row and those above it, the row first. */
  async pathTo(start: ViewRow): Promise<string[]> {
    const { records, relation } = this;
    const { columns } = records.state;
    const path: string[] = [];
    for (let row: ViewRow | undefined = start; row && path.length < SEARCHED.levels;) {
      const identity = rowIdentity(records, row);
      const key = valuesOf(row.stored ?? row, columns, relation.childColumns);
      if (path.includes(identity)) break;
      path.push(identity);
      if (!key) break;
      const query = { source: records.source, filters: equalityFilters(columns, relation.parentColumns, key) };
      [row] = (await call('rows.page', { query, offset: 0, count: 1 })).rows;
    }
    return path;
  }
}

/** The first of some rows among a record set's first rows, or -1. */
export async function positionOf(records: RecordSet, identities: string[]): Promise<number> {
  const rows = await records.load(0, SEARCHED.rows);
  return rows.findIndex((row) => identities.includes(rowIdentity(records, row)));
}
