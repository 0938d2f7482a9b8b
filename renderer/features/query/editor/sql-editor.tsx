import './editor.css';
import { closeCompletion } from '@codemirror/autocomplete';
import { openSearchPanel } from '@codemirror/search';
import { EditorView } from '@codemirror/view';
import { type ReactNode, useEffect, useRef } from 'react';
import { attempt } from '../../../base/controls/message-box';
import { openDroppedScript } from '../tabs/open-script';
import type { Editor, ScriptTab } from '../tabs/script-tab';
import { showError } from './error-line';
import { sqlExtensions } from './extensions';

function editorOf(view: EditorView): Editor {
  return {
    text: () => view.state.doc.toString(),
    selection() {
      const { from, to, head } = view.state.selection.main;
      return { start: from, end: to, cursor: head };
    },
    replace(insert, span) {
      const change = span
        ? { changes: { from: span.start, to: span.end, insert } }
        : view.state.replaceSelection(insert);
      view.dispatch(change, { scrollIntoView: true });
    },
    showError: (line, go) => showError(view, line, go),
    closeCompletion: () => void closeCompletion(view),
    openSearch: () => void openSearchPanel(view),
  };
}

export function SqlEditor({ script }: { script: ScriptTab }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const { database } = script.runner;
    const view = new EditorView({
      parent: element.current ?? undefined,
      doc: script.text,
      extensions: [
        sqlExtensions(database),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && script.edited(state.doc.length)),
        EditorView.domEventHandlers({
          // The editor itself would read a dropped file as UTF-8, whatever it is. One that is no script is the window's.
          drop({ dataTransfer }) {
            const scripts = [...(dataTransfer?.files ?? [])].filter(({ name }) => /\.(sql|txt)$/i.test(name));
            for (const file of scripts) attempt(() => openDroppedScript(database, file));
            return scripts.length > 0;
          },
        }),
      ],
    });
    const detach = script.attach(editorOf(view));
    view.focus();
    return () => {
      detach();
      view.destroy();
    };
  }, [script]);
  return <div ref={element} className="sql-editor fill" />;
}
