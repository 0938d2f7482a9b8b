import { resolveStaged } from '../../../../shared/editing/staged-value';
import type { StagedFile, StagedValue } from '../../../../shared/ipc/editing';
import { type Cell, toCell } from '../../../../shared/values/cell';
import { valueText } from '../../../../shared/values/text';
import type { Column } from '../../../../shared/values/value';
import { call } from '../../../base/ipc/call';
import { cellText } from '../../../workspace/records/cells/cell-text';
import type { ValueRef } from '../../../workspace/values/read-bytes';
import type { ChangeSet } from './change-set';
import type { Changes } from './changes';

/** No single message keeps the window busy for long. */
const CHUNK_BYTES = 2 * 1024 * 1024;

const identities = new WeakMap<StagedValue, string>();
let lastIdentity = 0;

/** What a page would hold for a staged value. Nothing for one that the database will give. */
export function stagedCell(staged: StagedValue, changes: Changes): Cell | undefined {
  const value = resolveStaged(staged, (id) => changes.get(id));
  if (value.kind === 'parent') return undefined;
  return value.kind === 'file' ? value.cell : toCell(value.kind === 'unfit' ? value.text : value.value);
}

async function readFile(
  changeSet: ChangeSet,
  { file, cell }: StagedFile,
  options: Parameters<ValueRef['read']>[0],
): Promise<Uint8Array> {
  const { range: { start, length } = { start: 0, length: cell.size }, signal } = options ?? {};
  const journal = await changeSet.journal;
  const bytes = new Uint8Array(Math.max(Math.min(length, cell.size - start), 0));
  for (let done = 0; done < bytes.length; done += CHUNK_BYTES) {
    const chunk = { start: start + done, length: Math.min(CHUNK_BYTES, bytes.length - done) };
    bytes.set(await call('editing.readFile', { journal, file, ...chunk }, { signal }), done);
  }
  return bytes;
}

/** For viewers and the clipboard. `name` is for a file that it is saved as. */
export function stagedRef(
  changeSet: ChangeSet,
  staged: Exclude<StagedValue, { kind: 'parent' }>,
  column: Column,
  name: string,
): ValueRef {
  const identity = identities.get(staged) ?? `staged ${++lastIdentity}`;
  identities.set(staged, identity);
  return {
    identity,
    column,
    name,
    cell: stagedCell(staged, changeSet.state.changes) ?? null,
    async read(options) {
      if (staged.kind === 'file') return readFile(changeSet, staged, options);
      const value = staged.kind === 'unfit' ? staged.text : staged.value;
      const range = options?.range;
      return range && value instanceof Uint8Array ? value.subarray(range.start, range.start + range.length) : value;
    },
  };
}

const LONGEST_SHOWN = 200;

/** A value in a dialog, as it is stored, since there is no column to give it a format. */
export function shownCell(cell: Cell): string {
  const text = typeof cell === 'number' ? valueText(cell) : cellText(cell, { valueType: 'any', format: 'plain' });
  if (cell === '' || cell === 'NULL') return `“${text}”`;
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

export function shownStaged(staged: StagedValue, changes: Changes): string {
  const cell = stagedCell(staged, changes);
  return cell === undefined ? '(new)' : shownCell(cell);
}
