import type { DOMAttributes } from 'react';
import type { RecordColumn } from '../../../../shared/views/layout';
import { attempt } from '../../../base/controls/message-box';
import type { RecordSet } from '../model/record-set';

export function takesFiles({ valueType }: RecordColumn): boolean {
  return valueType === 'binary' || valueType === 'any';
}

/** Makes an element take a dropped file as a binary cell's value. Elsewhere a drop opens a database. */
export function fileDropProps(records: RecordSet, position: number, column: RecordColumn): DOMAttributes<HTMLElement> {
  const { editor } = records;
  if (!editor || !takesFiles(column)) return {};
  return {
    onDrop(event) {
      const [file] = event.dataTransfer.files;
      if (!file) return;
      event.preventDefault();
      records.moveTo({ position, ordinal: column.ordinal });
      attempt(() => editor.putFile(position, column.ordinal, file));
    },
  };
}
