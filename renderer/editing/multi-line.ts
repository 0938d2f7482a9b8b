import type { Row } from '../../shared/ipc/rows';
import { type Cell, isWhole } from '../../shared/values/cell';
import type { RecordColumn } from '../records/layout';

/** A text box with more in it takes a noticeable time over each key. */
export const LONGEST_IN_BOX = 1_000_000;

const LONGEST_LINE = 70;
const PROSE = /(notes?|comments?|description|remarks?|memo|body)$/i;

function needsLines(cell: Cell | undefined = null): boolean {
  if (!isWhole(cell)) return cell.kind === 'longText';
  return typeof cell === 'string' && (cell.length > LONGEST_LINE || /[\r\n]/.test(cell));
}

/** Whether a form gives a value several lines. The first rows have a say, so that the form keeps its shape between rows. */
export function isMultiLine(
  sample: readonly Row[],
  row: Row,
  { name, ordinal, valueType, size = Infinity }: RecordColumn,
): boolean {
  const isProse = valueType === 'text' && size > LONGEST_LINE && PROSE.test(name);
  const isLong = ({ cells }: Row): boolean => {
    const cell = cells[ordinal];
    return typeof cell === 'string' ? cell.length > LONGEST_LINE : needsLines(cell);
  };
  return (
    isProse || valueType === 'json' || valueType === 'xml' || needsLines(row.cells[ordinal]) || sample.some(isLong)
  );
}
