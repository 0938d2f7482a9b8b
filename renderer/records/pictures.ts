import { type Cell, isWhole } from '../../shared/values/cell';
import type { RecordColumn } from './layout';
import type { RecordState } from './record-state';

/** True also for a BLOB too large to have been looked at. */
export function mayBePicture(cell: Cell | undefined): boolean {
  return cell !== undefined && !isWhole(cell) && cell.kind === 'blob' && cell.format !== null;
}

/** The columns with a picture among the first rows. */
export function pictureColumns({ columns, sample }: Pick<RecordState, 'columns' | 'sample'>): RecordColumn[] {
  return columns.filter(({ ordinal }) => sample.some(({ cells }) => mayBePicture(cells[ordinal])));
}
