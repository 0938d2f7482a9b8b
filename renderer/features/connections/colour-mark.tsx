import './connect.css';
import type { ReactNode } from 'react';

/** Each can be told from the others, and from the window in both themes. */
export const COLOURS = [
  { value: undefined, label: 'No colour' },
  { value: '#e5484d', label: 'Red' },
  { value: '#e8730c', label: 'Orange' },
  { value: '#c9a200', label: 'Yellow' },
  { value: '#2f9e44', label: 'Green' },
  { value: '#1c8ae0', label: 'Blue' },
  { value: '#9a5cd6', label: 'Purple' },
];

export function ColourMark({ colour }: { colour: string | undefined }): ReactNode {
  return <span className="colour-mark" style={colour ? { background: colour, borderColor: colour } : undefined} />;
}
