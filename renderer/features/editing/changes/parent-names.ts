import { sameObject } from '../../../../shared/catalog';
import { stagedIn } from '../../../../shared/editing/staged-value';
import type { RowChange } from '../../../../shared/ipc/editing';
import { isWhole } from '../../../../shared/values/cell';
import { guidOf, guidSpellingOf, shownValue } from '../../../../shared/values/spelling';
import { identityOf, valueText } from '../../../../shared/values/text';
import type { Value } from '../../../../shared/values/value';
import type { ResolvedLookup } from '../../../../shared/views/layout';
import { call } from '../../../base/ipc/call';
import type { ChangeSet } from './change-set';
import type { Changes } from './changes';
import type { ParentChoice } from './parent-choice';
import { stagedCell } from './staged-cell';

const MOST_CHOICES = 100;

function textsOf(change: RowChange, names: string[], changes: Changes): (string | undefined)[] {
  return names.map((name) => {
    const staged = stagedIn(change, name);
    const cell = staged && stagedCell(staged, changes);
    return cell === undefined || cell === null || !isWhole(cell) ? undefined : valueText(cell);
  });
}

export function addedParent(
  change: RowChange,
  { parentColumns, labelColumns }: ResolvedLookup,
  changes: Changes,
): ParentChoice {
  return {
    key: textsOf(change, parentColumns, changes)
      .map((text) => text ?? '(new)')
      .join(', '),
    label: textsOf(change, labelColumns, changes).join(' ').trim(),
    staged: parentColumns.map((column) => ({ kind: 'parent', row: change.id, column })),
  };
}

function keyText(values: Value[]): string {
  return values.map((value) => valueText(value ?? '')).join(', ');
}

/** The names that the staged values of one foreign key stand for: of stored rows, and of added ones. */
export class ParentNames {
  private readonly names = new Map<string, string | null>();
  private wanted: Value[][] = [];
  private added: { of: Changes; choices: ParentChoice[]; labels: Map<string, string> } | undefined;

  constructor(
    private readonly changeSet: ChangeSet,
    private readonly lookup: ResolvedLookup,
    private readonly onLearned: () => void,
  ) {}

  /** Empty until it is known, and null where there is no such row. What is asked in one go is fetched in one call. */
  nameOf(values: Value[]): string | null {
    const name = this.names.get(identityOf(values));
    if (name !== undefined) return name ?? this.addedRows().labels.get(keyText(values)) ?? null;
    this.names.set(identityOf(values), '');
    if (this.wanted.push(values) === 1) queueMicrotask(() => void this.fetchWanted());
    return '';
  }

  /** `isComplete` is false when more rows match than are given. */
  async find(text: string, signal?: AbortSignal): Promise<{ choices: ParentChoice[]; isComplete: boolean }> {
    const rows = await call('editing.findParents', { ...this.request, text, limit: MOST_CHOICES }, { signal });
    for (const { values, label } of rows) this.names.set(identityOf(values), label);
    const added = this.addedRows().choices.filter(({ key, label }) =>
      `${key} ${label}`.toLowerCase().includes(text.toLowerCase()),
    );
    const { parentKeys } = this.lookup;
    const stored = rows.map(({ values, label }): ParentChoice => ({
      key: keyText(values.map((value, index) => (parentKeys[index] ? shownValue(value, parentKeys[index]) : value))),
      guid: values.length === 1 && parentKeys[0] ? guidOf(values[0] ?? null, guidSpellingOf(parentKeys[0])) : undefined,
      label,
      staged: values.map((value) => ({ kind: 'value', value })),
    }));
    return { choices: [...added.slice(0, MOST_CHOICES), ...stored], isComplete: rows.length < MOST_CHOICES };
  }

  private get request(): {
    database: string;
    table: ResolvedLookup['parent'];
    columns: string[];
    labelColumns: string[];
  } {
    const { parent: table, parentColumns: columns, labelColumns } = this.lookup;
    return { database: this.changeSet.database.handle, table, columns, labelColumns };
  }

  private addedRows(): { choices: ParentChoice[]; labels: Map<string, string> } {
    const { changes } = this.changeSet.state;
    if (this.added?.of === changes) return this.added;
    const choices = [...changes.values()]
      .filter(({ kind, table }) => kind === 'insert' && sameObject(table, this.lookup.parent))
      .map((change) => addedParent(change, this.lookup, changes));
    this.added = { of: changes, choices, labels: new Map(choices.map(({ key, label }) => [key, label])) };
    return this.added;
  }

  private async fetchWanted(): Promise<void> {
    const keys = this.wanted.splice(0);
    // Without its name a key is still shown, and the save says what is wrong with it.
    const names = await call('editing.nameParents', { ...this.request, keys }).catch(() => []);
    names.forEach((name, index) => this.names.set(identityOf(keys[index] ?? []), name));
    this.onLearned();
  }
}
