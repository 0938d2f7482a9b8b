import type { DecimalMark, Remark } from '../../../shared/transfer/import-choices';

/** A value whose kind the file states. Its text is in our own spelling, whatever the file's country. */
export interface MarkedCell {
  kind: 'number' | 'boolean' | 'moment' | 'json' | 'text';
  text: string;
}

export type SourceCell = null | string | MarkedCell;

export interface SourceRow {
  /** Where the row starts in the file or the sheet, from 1. */
  line: number;
  cells: SourceCell[];
}

/** The rows of a file as they stand there, before anything is known of titles, headers or types. */
export interface RowSource {
  /**
   * `fields` are delimited text, in which every row should be equally long. A `grid` leaves out the empty cells at a
   * row's end. `records` name their values. The last two mark their numbers, so their text is meant as text.
   */
  shape: 'fields' | 'grid' | 'records';
  /** What the user calls a `SourceRow.line`. */
  lineName: 'line' | 'row';
  /** Of records. It grows as they are read. */
  names?: string[];
  /** What `1.234` most likely has, unless the file shows otherwise. */
  usualMark?: DecimalMark;
  /** What reading has noticed so far. */
  notes?(): Remark[];
  /** From the start, at each call. `onRead` is told the part of the file that has been read, from 0 to 1. */
  rows(onRead?: (part: number) => void): AsyncIterable<SourceRow[]>;
}

export function textOfCell(cell: SourceCell | undefined): string {
  return typeof cell === 'string' ? cell : (cell?.text ?? '');
}

export function isBlank(cell: SourceCell | undefined): boolean {
  return textOfCell(cell).trim() === '';
}

/** For messages. */
export function quoted(text: string): string {
  return `“${(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(/\p{Cc}/gu, ' ')}”`;
}
