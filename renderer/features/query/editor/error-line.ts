import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';

const setErrorAt = StateEffect.define<number | undefined>();
const MARK = Decoration.line({ class: 'cm-errorLine' });

/** Marks the line of the last error, until the text changes. */
export const errorLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const effect = effects.find((candidate) => candidate.is(setErrorAt));
    if (effect?.value !== undefined) return Decoration.set(MARK.range(effect.value));
    return effect || docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function showError(view: EditorView, line: number | undefined, go: boolean = false): void {
  const { doc } = view.state;
  const from = line === undefined ? undefined : doc.line(Math.min(line, doc.lines)).from;
  view.dispatch({ effects: setErrorAt.of(from) });
  if (!go || from === undefined) return;
  view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
  view.focus();
}
