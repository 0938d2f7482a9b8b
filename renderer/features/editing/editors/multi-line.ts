import type { CSSProperties } from 'react';
import type { Row } from '../../../../shared/ipc/browsing';
import { type Cell, isWhole } from '../../../../shared/values/cell';
import type { RecordColumn } from '../../../../shared/views/layout';

/** A text box with more in it takes a noticeable time over each key. */
export const LONGEST_IN_BOX = 1_000_000;

const LONGEST_LINE = 70;
const PROSE = /(notes?|comments?|description|remarks?|memo|body)$/i;

/** The longest date, or a decimal of 38 digits. */
const LONGEST_FIGURE = 42;

/** Asks for the width that shows a number or a date whole, since a box with the focus has no ellipsis. */
export function roomFor({ length }: string): CSSProperties {
  return { '--text-width': `${Math.min(length, LONGEST_FIGURE) + 1}ch` } as CSSProperties;
}

function linesOf(cell: Cell | undefined = null): number {
  if (!isWhole(cell)) return cell.kind === 'longText' ? 4 : 1;
  if (typeof cell !== 'string') return 1;
  return cell.length > LONGEST_LINE ? 4 : Math.min(cell.split(/\r\n?|\n/).length, 4);
}

/** How many lines a form gives a value. The first rows have a say, so that the form keeps its shape between rows. */
export function linesInForm(sample: readonly Row[], row: Row, column: RecordColumn): number {
  const { name, ordinal, valueType, size = Infinity } = column;
  if (valueType === 'json' || valueType === 'xml') return 4;
  const least = valueType === 'text' && size > LONGEST_LINE && PROSE.test(name) ? 2 : 1;
  return Math.max(least, ...[row, ...sample].map(({ cells }) => linesOf(cells[ordinal])));
}
