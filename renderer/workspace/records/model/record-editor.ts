import type { ComponentType } from 'react';
import type { Relation } from '../../../../shared/catalog';
import type { Row } from '../../../../shared/ipc/browsing';
import type { Value } from '../../../../shared/values/value';
import type { ValueRef } from '../../values/read-bytes';

/** What editing has to say of one cell. */
export interface CellState {
  /** The staged value. */
  value?: ValueRef;
  problem?: string;
  /** Text that was refused. It is shown as it was typed, since it is no value to be given a format. */
  typed?: string;
  /** Words to show in the value's place, such as `(auto)`. */
  placeholder?: string;
}

/** A row as it is shown: with staged changes laid over it. */
export interface ViewRow extends Row {
  mark?: 'added' | 'changed' | 'deleted';
  /** As it was read, when `cells` differ from that. */
  stored?: Row;
  /** The editor's own name for an added row. */
  id?: string;
  /** By ordinal. */
  edits?: ReadonlyMap<number, CellState>;
  /** What is wrong with the row as a whole. */
  problem?: string;
}

export interface CellEditorProps {
  row: ViewRow;
  position: number;
  ordinal: number;
  /** The character that started the edit, which replaces the value. */
  typed?: string;
  /** After staging the value or giving up. The grid takes the focus back and moves on. */
  onDone(move?: 'down' | 'next' | 'previous'): void;
}

/** How a record set is changed. It knows nothing of editing beyond this. */
export interface RecordEditor {
  /** The listener is called whenever `overlay` or `addedRows` would answer differently. */
  subscribe(listener: () => void): () => void;
  overlay(row: Row): ViewRow;
  hasChanges(): boolean;
  /** Shown after the stored rows. In a detail grid, those of its master row alone. */
  addedRows(): ViewRow[];
  /** How many added rows a detail of this record set has. */
  countAdded(link: { relation: Relation; master?: ViewRow; values?: Value[] }): number;
  /** Nothing when the value can be edited. */
  whyReadOnly(row: ViewRow, ordinal: number): string | undefined;
  /** Stages a dropped file as a cell's value. */
  putFile(position: number, ordinal: number, file: File): Promise<void>;
  /** Laid over the grid's current cell; it takes the focus itself. */
  CellEditor: ComponentType<CellEditorProps>;
  /** A field of the form, for values that are not binary. `id` goes on the control, for its label. */
  FieldEditor: ComponentType<{ row: ViewRow; position: number; ordinal: number; id: string }>;
  /** Buttons that load and clear a binary value, for its viewer. Nothing where the value cannot be edited. */
  ValueTools: ComponentType<{ position: number; ordinal: number }>;
}
