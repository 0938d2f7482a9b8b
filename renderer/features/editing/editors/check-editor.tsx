import { type ReactNode, useEffect, useLayoutEffect } from 'react';
import { isWhole } from '../../../../shared/values/cell';
import { booleanOf, spell } from '../../../../shared/values/spelling';
import { isCharacter } from '../../../base/controls/list-keys';
import { attempt } from '../../../base/controls/message-box';
import { cellText } from '../../../workspace/records/cells/cell-text';
import { type EditorProps, useEditorFocus, useTyping } from './use-typing';

function valueOfKey(key: string = ''): boolean | undefined {
  return /^[ty1fn0]$/i.test(key) ? /[ty1]/i.test(key) : undefined;
}

/** A check box. On a cell, Space flips it, and T, Y or 1 and F, N or 0 set it, without opening anything. */
export function CheckEditor(props: EditorProps): ReactNode {
  const { table, row, column, id, typed, onDone } = props;
  const cell = row.cells[column.ordinal] ?? null;
  const isChecked = isWhole(cell) && booleanOf(cell) === true;
  const control = useEditorFocus<HTMLInputElement>(props);
  const { events } = useTyping({ ...props, typed: undefined }, () => undefined);
  const set = (value: boolean): void =>
    attempt(() => table.stage([{ row, edits: [{ column, staged: { kind: 'value', value: spell(value, column) } }] }]));

  useLayoutEffect(() => {
    if (control.current) control.current.indeterminate = cell === null;
  });

  useEffect(() => {
    const value = typed === ' ' ? !isChecked : valueOfKey(typed);
    if (value === undefined) return;
    set(value);
    onDone?.();
    // eslint-disable-next-line react-hooks/exhaustive-deps -- The character that opened the editor counts once.
  }, []);

  return (
    <label className="value-editor check-box" onMouseDown={(event) => onDone && event.preventDefault()} {...events}>
      <input
        ref={control}
        id={id}
        type="checkbox"
        aria-label={column.name}
        checked={isChecked}
        onChange={() => set(!isChecked)}
        onKeyDown={(event) => {
          const value = isCharacter(event) ? valueOfKey(event.key) : undefined;
          if (value !== undefined) set(value);
        }}
      />
      <span className="muted">{row.edits?.get(column.ordinal)?.placeholder ?? cellText(cell, column)}</span>
    </label>
  );
}
