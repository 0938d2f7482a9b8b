import { standardKeymap } from '@codemirror/commands';
import { search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { highlightSpecialChars, keymap } from '@codemirror/view';
import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { styleNonce } from '../../base/controls/style-nonce';
import type { IndentedText } from './indent-text';

type Language = IndentedText['language'];

/** The first group is a name, and any other match a string. */
const MARKED: Record<Language, RegExp> = {
  JSON: /("(?:[^"\\]|\\.)*")(?=:)|"(?:[^"\\]|\\.)*"/g,
  XML: /(<\/?[^\s<>]+>?|\/?>)|(?<==)(?:"[^"<]*"|'[^'<]*')/g,
};
const NAME = Decoration.mark({ class: 'text-name' });
const STRING = Decoration.mark({ class: 'text-string' });

function colouring(language: Language): Extension {
  const marks = new MatchDecorator({ regexp: MARKED[language], decoration: (match) => (match[1] ? NAME : STRING) });
  return ViewPlugin.define(
    (view) => ({
      decorations: marks.createDeco(view),
      update(update: ViewUpdate): void {
        this.decorations = marks.updateDeco(update, this.decorations);
      },
    }),
    { decorations: (plugin) => plugin.decorations },
  );
}

/** Lays out only what is on screen, so length does not matter. Ctrl+F finds in it. */
export function LongTextView(props: { text: string; language?: Language; wraps: boolean }): ReactNode {
  const { text, language, wraps } = props;
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const view = new EditorView({
      parent: element.current ?? undefined,
      doc: text,
      extensions: [
        EditorState.readOnly.of(true),
        EditorView.cspNonce.of(styleNonce),
        EditorView.contentAttributes.of({ 'aria-label': 'Value', tabindex: '0' }),
        keymap.of([...standardKeymap, ...searchKeymap]),
        search({ top: true }),
        highlightSpecialChars(),
        wraps ? EditorView.lineWrapping : [],
        language ? colouring(language) : [],
      ],
    });
    return () => view.destroy();
  }, [text, language, wraps]);
  return <div ref={element} className="long-text stack fill" />;
}
