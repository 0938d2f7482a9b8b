import {
  type Completion,
  type CompletionSource,
  acceptCompletion,
  autocompletion,
  closeCompletion,
  selectedCompletion,
} from '@codemirror/autocomplete';
import { type SQLDialect, keywordCompletionSource } from '@codemirror/lang-sql';
import { type Extension, Prec } from '@codemirror/state';
import { type EditorView, keymap } from '@codemirror/view';
import type { ColumnList, DatabaseObject } from '../../../../shared/catalog';
import { suggestNames } from '../../../../shared/sql/suggestions';
import { call } from '../../../base/ipc/call';
import type { Database } from '../../../workspace/shell/database';

/** How far from the cursor a statement is looked for. */
const REACH = 20_000;
const TYPES = { column: 'property', table: 'class', routine: 'function', schema: 'namespace', alias: 'variable' };

/** By the list of objects, which is replaced whenever the catalog is read anew. */
const columnLists = new WeakMap<DatabaseObject[], Promise<ColumnList[]>>();

function columnListsOf({ handle, state: { objects } }: Database): Promise<ColumnList[]> {
  const lists = columnLists.get(objects) ?? call('database.columnLists', { database: handle }).catch(() => []);
  columnLists.set(objects, lists);
  return lists;
}

function nameSource(database: Database): CompletionSource {
  return async ({ state: { doc }, pos, explicit }) => {
    const offset = doc.lineAt(Math.max(pos - REACH, 0)).from;
    const catalog = { objects: database.state.objects, columnLists: await columnListsOf(database) };
    const found = suggestNames(doc.sliceString(offset, pos + REACH), pos - offset, database.info.engine, catalog);
    if (!found || !(explicit || /[^\s,()=<>*+-]/.test(doc.sliceString(pos - 1, pos)))) return null;
    const options = found.names.map(({ name, written, kind, detail }): Completion => ({
      label: name,
      detail,
      type: TYPES[kind],
      boost: kind === 'column' ? 2 : 1,
      // An opening quote is replaced too, though it is not matched against the names.
      apply: (view, _completion, _from, to) => {
        const [from, end] = [offset + found.start, to + found.tail];
        view.dispatch({
          changes: { from, to: end, insert: written },
          selection: { anchor: from + written.length },
          userEvent: 'input.complete',
        });
      },
    }));
    return { from: offset + found.typedStart, options, validFor: /^[\p{L}\d_]*$/u };
  };
}

/** Only keywords that start as typed, since a dialect has hundreds and an alias such as `o` would match most. */
function keywordSource(dialect: SQLDialect): CompletionSource {
  const source = keywordCompletionSource(dialect, true);
  return async (context) => {
    const typed = context.matchBefore(/[\w.@:$#]+/)?.text.toUpperCase() ?? '';
    const result = /^\w{3,}$/.test(typed) || (context.explicit && /^\w*$/.test(typed)) ? await source(context) : null;
    return result && { from: result.from, options: result.options.filter(({ label }) => label.startsWith(typed)) };
  };
}

/** After a word that is already whole, Enter starts a new line. */
function skipWholeWord(view: EditorView): boolean {
  const { state } = view;
  const label = selectedCompletion(state)?.label ?? '';
  const { head } = state.selection.main;
  if (label !== '' && state.sliceDoc(head - label.length, head).toLowerCase() === label.toLowerCase())
    closeCompletion(view);
  return false;
}

export function completion(database: Database, dialect: SQLDialect): Extension {
  return [
    Prec.highest(
      keymap.of([
        { key: 'Enter', run: skipWholeWord },
        { key: 'Tab', run: acceptCompletion },
      ]),
    ),
    autocompletion({ override: [nameSource(database), keywordSource(dialect)], icons: false }),
  ];
}
