import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { stageText, storedRowId } from '../../shared/editing/staged-value';
import { deleteRows, setValues } from '../../renderer/features/editing/changes/changes';
import { backEnd } from '../support/back-end';

/**
 * Edits a database as the window does, through the real back end: rows are read as pages, text is staged by its
 * column's type and limits, and `save` sends the whole change set. An object in place of text is a staged value.
 */
export async function editing(target, options = {}) {
  const app = backEnd(options);
  const database = await app.open(target);
  const { journal, ...restored } = await app.call('editing.open', { database: database.handle });
  const changes = new Map(restored.changes.map((change) => [change.id, change]));
  const structure = (name) => app.call('database.table', database.source(name));
  const page = async (name) =>
    (await app.call('rows.page', { query: { source: database.source(name) }, offset: 0, count: 1000 })).rows;

  async function set(change, texts) {
    const { columns } = await structure(change.table.name);
    const limits = await app.call('editing.limits', database.source(change.table.name));
    const edits = Object.entries(texts).map(([name, text]) => {
      const ordinal = columns.findIndex((column) => column.name === name);
      const typed = typeof text === 'string' ? stageText(text, columns[ordinal], limits[ordinal]) : text;
      return { column: columns[ordinal], staged: typed ?? { kind: 'value', value: null } };
    });
    setValues(changes, change, edits);
    return change.id;
  }

  async function stored(name, position) {
    const { table } = database.source(name);
    const { columns } = await structure(name);
    const { cells, key = [] } = (await page(name))[position];
    const id = storedRowId(table, key);
    const original = columns.map((column, ordinal) => ({ column: column.name, cell: cells[ordinal] }));
    return changes.get(id) ?? { id, kind: 'update', table, key, original, values: [], title: name };
  }

  const request = () => ({ journal, changes: [...changes.values()] });
  return {
    ...app,
    database,
    journal,
    restored,
    changes,
    rows: async (name) => (await page(name)).map(({ cells }) => cells),
    value: (name, position, ordinal) =>
      app.call('rows.value', { address: { query: { source: database.source(name) }, position, ordinal } }),
    update: async (name, position, texts) => set(await stored(name, position), texts),
    insert: (name, texts = {}) =>
      set(
        {
          id: randomUUID(),
          kind: 'insert',
          table: database.source(name).table,
          key: [],
          original: [],
          values: [],
          title: name,
        },
        texts,
      ),
    async remove(name, position) {
      const change = await stored(name, position);
      deleteRows(changes, [change]);
      return change.id;
    },
    file: (name, column, path, wrap = false) =>
      app.call('editing.stageFile', { journal, table: database.source(name).table, column, path, wrap }),
    keep: () => app.call('editing.keep', { ...request(), dropped: [] }),
    preview: () => app.call('editing.preview', request()),
    async save({ repeat = false, skipsFaultyKeys = false, ...control } = {}) {
      const outcome = await app.call('editing.save', { ...request(), repeat, skipsFaultyKeys }, control);
      if (outcome.kind === 'saved') changes.clear();
      return outcome;
    },
  };
}

export const newRow = (row, column) => ({ kind: 'parent', row, column });
export const saved = (rows) => ({ kind: 'saved', rows, keys: expect.any(Array) });
export const failed = (problem) => ({ kind: 'failed', problem });
