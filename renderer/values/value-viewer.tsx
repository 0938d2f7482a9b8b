import type { ReactNode } from 'react';
import type { ValueRef } from './value-ref';

/** Fills a flex column with the right viewer for a value. `compact` is for a picture box in a form. */
export function ValueViewer({ value }: { value: ValueRef; compact?: boolean }): ReactNode {
  return <div className="fill">{value.name}</div>;
}
