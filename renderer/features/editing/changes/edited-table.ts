import type { ObjectName } from '../../../../shared/catalog';
import { digestOf, needsDigest } from '../../../../shared/editing/digest';
import type { ValueLimits } from '../../../../shared/editing/limits';
import { parentsOf, storedRowId } from '../../../../shared/editing/staged-value';
import { misuse } from '../../../../shared/errors';
import type { Row } from '../../../../shared/ipc/browsing';
import type { RowChange, SavedKey, StagedValue } from '../../../../shared/ipc/editing';
import type { RecordColumn, ResolvedLookup } from '../../../../shared/views/layout';
import { call } from '../../../base/ipc/call';
import { cellText } from '../../../workspace/records/cells/cell-text';
import type { ViewRow } from '../../../workspace/records/model/record-editor';
import type { RecordSet } from '../../../workspace/records/model/record-set';
import { useWorkspace } from '../../../workspace/shell/workspace';
import { addedUnder, tieTo } from './added-rows';
import { ChangeSet } from './change-set';
import { type Draft, setValues } from './changes';
import { followSavedRow } from './follow-saved-row';
import { ParentNames } from './parent-names';
import { type OverlayContext, overlayChange } from './row-overlay';
import { stageTyped } from './typed-text';

export interface RowEdit {
  /** Absent for a row to add. */
  row?: ViewRow;
  edits: { column: RecordColumn; staged?: StagedValue; isCopy?: boolean }[];
}

/** One record set's window on its database's change set. */
export class EditedTable {
  readonly changeSet: ChangeSet;
  private readonly listeners = new Set<() => void>();
  private readonly names = new WeakMap<ResolvedLookup, ParentNames>();
  /** Spares each edit the work of laying out thousands of pasted rows again. */
  private addedViews = new WeakMap<RowChange, ViewRow>();
  private limits: ValueLimits[] = [];

  constructor(
    readonly records: RecordSet,
    readonly name: ObjectName,
  ) {
    this.changeSet = ChangeSet.of(records.database);
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    const stops = [
      this.changeSet.store.subscribe((now, before) => {
        if (now.lastSave && now.lastSave !== before.lastSave) this.keepCurrentRow(now.lastSave.keys);
        if (now.problem !== before.problem) this.addedViews = new WeakMap();
        if (now.changes !== before.changes || now.problem !== before.problem) listener();
      }),
      this.records.store.subscribe((now, before) => {
        if (now.table !== before.table) void this.readLimits();
        if (now.columns !== before.columns || now.generation !== before.generation) this.addedViews = new WeakMap();
      }),
    ];
    return () => {
      this.listeners.delete(listener);
      for (const stop of stops) stop();
    };
  }

  overlay(row: Row): ViewRow {
    const { changes } = this.changeSet.state;
    const change = changes.size > 0 && row.key && changes.get(storedRowId(this.name, row.key));
    return change ? overlayChange(this.context, change, row) : row;
  }

  addedRows(): ViewRow[] {
    const { context } = this;
    return addedUnder(this.changeSet.state.changes, this.name, this.records.state.link).map((change) => {
      const row = this.addedViews.get(change) ?? overlayChange(context, change);
      // A row that shows something of other added rows has to follow their changes.
      if (parentsOf(change).length === 0 && !row.labels?.includes(null)) this.addedViews.set(change, row);
      return row;
    });
  }

  limitsOf({ ordinal }: RecordColumn): ValueLimits {
    return this.limits[ordinal] ?? {};
  }

  parse(text: string, column: RecordColumn, row?: ViewRow, isRegional: boolean = true): StagedValue {
    return stageTyped(text, column, this.limitsOf(column), (row?.stored ?? row)?.cells[column.ordinal], isRegional);
  }

  namesOf(lookup: ResolvedLookup): ParentNames {
    const notify = (): void => {
      this.addedViews = new WeakMap();
      for (const listener of this.listeners) listener();
    };
    const names = this.names.get(lookup) ?? new ParentNames(this.changeSet, lookup, notify);
    this.names.set(lookup, names);
    return names;
  }

  idOf(row: ViewRow): string {
    return row.id ?? storedRowId(this.name, row.key ?? []);
  }

  /** The row's change so far, or an empty one. */
  changeOf(row: ViewRow): RowChange {
    const known = this.changeSet.state.changes.get(this.idOf(row));
    if (known) return known;
    if (row.id) throw misuse('That new row has been saved or removed in the meantime. Enter the value again.');
    const { columns, table } = this.records.state;
    const { cells, key = [] } = row.stored ?? row;
    const own = columns.filter(({ computed }) => !computed);
    const keyColumns = own.filter(({ name }) => table?.primaryKey.includes(name));
    const naming = (keyColumns.length > 0 ? keyColumns : own.slice(0, 1)).map((column) =>
      cellText(cells[column.ordinal] ?? null, column).slice(0, 40),
    );
    const original = own.map(({ name, ordinal }) => ({ column: name, cell: cells[ordinal] ?? null }));
    return this.newChange({
      id: this.idOf(row),
      kind: 'update',
      key,
      original,
      title: `${this.records.title} ${naming.join(', ')}`,
    });
  }

  /** As one step for undo. An added row of a detail is tied to its master. */
  stage(rows: RowEdit[]): void {
    this.changeSet.edit((changes) => {
      for (const { row, edits } of rows) {
        if (row) setValues(changes, this.changeOf(row), edits);
        else this.add(changes, edits);
      }
    });
    for (const { row, edits } of rows) {
      const long = edits.filter(
        ({ column }) => row?.key && needsDigest((row.stored ?? row).cells[column.ordinal] ?? null),
      );
      for (const { column } of long) if (row) void this.changeSet.track(this.noteDigest(row, column));
    }
  }

  private get context(): OverlayContext {
    const { state, lookups } = this.records;
    return { changeSet: this.changeSet, columns: state.columns, lookups, namesOf: (lookup) => this.namesOf(lookup) };
  }

  private keepCurrentRow(keys: SavedKey[]): void {
    const row = this.records.currentRow;
    if (row?.mark !== 'added' && row?.mark !== 'changed') return;
    const key = keys.find(({ id }) => id === this.idOf(row))?.key ?? row.key;
    // Once the rows are being read anew. Should it fail, the position merely stays.
    if (key) queueMicrotask(() => void followSavedRow(this.records, key).catch(() => undefined));
  }

  private add(changes: Draft, edits: RowEdit['edits']): void {
    const title = `New row in ${this.records.title}`;
    const change = this.newChange({ id: crypto.randomUUID(), kind: 'insert', key: [], original: [], title });
    setValues(changes, change, [...edits, ...(this.linkValues() ?? [])]);
  }

  private newChange(parts: Omit<RowChange, 'table' | 'values' | 'tab'>): RowChange {
    const { schema, name } = this.name;
    return { ...parts, table: { schema, name }, values: [], tab: useWorkspace.getState().activeTabId };
  }

  /** What ties a row to this detail's master: empty outside a detail, and nothing while there is no master. */
  private linkValues(): RowEdit['edits'] | undefined {
    const { link, columns } = this.records.state;
    if (!link) return [];
    return tieTo(link)?.flatMap(({ column: name, staged }) => {
      const column = columns.find((candidate) => candidate.name === name);
      return column ? { column, staged } : [];
    });
  }

  /** The save checks every value again, so nothing is lost when these are late or missing. */
  private async readLimits(): Promise<void> {
    const { source } = this.records;
    if (source.kind === 'table') this.limits = await call('editing.limits', source).catch(() => []);
  }

  /** Lets the save notice that someone else has replaced a long value with another of the same size. */
  private async noteDigest(row: ViewRow, { name, ordinal }: RecordColumn): Promise<void> {
    const id = this.idOf(row);
    const { store } = this.changeSet;
    const lacksDigest = (entry: RowChange['original'][number]): boolean => entry.column === name && !entry.digest;
    if (!store.getState().changes.get(id)?.original.some(lacksDigest)) return;
    const address = { query: { source: this.records.source }, key: row.key, position: 0, ordinal };
    const digest = await call('rows.value', { address }).then(digestOf, () => undefined);
    const { changes } = store.getState();
    const change = changes.get(id);
    if (!change || !digest) return;
    const original = change.original.map((entry) => (lacksDigest(entry) ? { ...entry, digest } : entry));
    store.setState({ changes: new Map(changes).set(id, { ...change, original }) });
  }
}
