import type { ReactNode } from 'react';
import { onDemand } from '../../base/controls/on-demand';
import type { IndentedText } from './indent-text';

export const LONGEST_SHOWN_TEXT = 32 * 1024 * 1024;
/** Up to here the page lays text out by itself, and the editor's code is not loaded. */
const LONGEST_PLAIN_TEXT = 2000;

export interface TextViewProps {
  text: string;
  language?: IndentedText['language'];
  wraps: boolean;
}

const LongTextView = onDemand(async () => (await import('./long-text-view')).LongTextView);

export function TextView(props: TextViewProps): ReactNode {
  const { text, language, wraps } = props;
  if (language || text.length > LONGEST_PLAIN_TEXT) return <LongTextView {...props} />;
  return (
    <div
      className={`value-text fill selectable${wraps ? '' : ' unwrapped'}`}
      role="textbox"
      aria-label="Value"
      aria-readonly
      aria-multiline
      tabIndex={0}
    >
      {text}
    </div>
  );
}
