import { type ChangeEvent, type KeyboardEvent, type ReactNode, useCallback, useId, useRef } from 'react';
import { holdsText } from '../../../../shared/editing/staged-value';
import { isWhole } from '../../../../shared/values/cell';
import { currentRegion, regionalMoment } from '../../../../shared/values/region';
import { fromRegional } from '../../../../shared/values/regional-typing';
import { today } from '../../../../shared/values/relative-period';
import { holdsDates, holdsDecimalText } from '../../../../shared/values/spelling';
import { formatCount, valueText } from '../../../../shared/values/text';
import { useLoad } from '../../../base/ipc/use-load';
import { cellText, wholeText } from '../../../workspace/records/cells/cell-text';
import { cellValue } from '../../../workspace/records/cells/cell-value';
import { holdsDatesAsText } from '../changes/typed-text';
import { DateButton } from './date-button';
import { LONGEST_IN_BOX, linesInForm, roomFor } from './multi-line';
import { Popup } from './popup';
import { type EditorProps, useEditorFocus, useTyping } from './use-typing';

const MOST_LINES_IN_CELL = 6;
const CHARACTERS_IN_CELL_LINE = 45;

function linesInCell(text: string): number {
  const lines = Math.max(text.split('\n', MOST_LINES_IN_CELL).length, Math.ceil(text.length / CHARACTERS_IN_CELL_LINE));
  return Math.min(lines, MOST_LINES_IN_CELL);
}

/** The whole value as text, or why it cannot be typed over yet. */
function useWholeText({ table, row, position, column }: EditorProps): { text: string; obstacle?: string } {
  const value = cellValue(table.records, row, position, column);
  const { cell } = value;
  const isTooLong = !isWhole(cell) && (cell.kind === 'blob' || cell.length > LONGEST_IN_BOX);
  const isLoaded = isWhole(cell) || isTooLong;
  const loaded = useLoad(
    // eslint-disable-next-line react-hooks/exhaustive-deps -- Its identity stands for the value, which is new at each edit of the table.
    useCallback(async (signal) => (isLoaded ? undefined : value.read({ signal })), [value.identity, isLoaded]),
  );
  const refused = row.edits?.get(column.ordinal)?.typed;
  if (refused !== undefined && !isTooLong) return { text: refused };
  if (isWhole(cell)) return { text: cell === null ? '' : wholeText(cell, column) };
  if (loaded.value !== undefined) return { text: valueText(loaded.value ?? '') };
  const tooLong = `Only text of up to ${formatCount(LONGEST_IN_BOX)} characters is edited here. Paste over the cell to replace it.`;
  return { text: cellText(cell, column), obstacle: isTooLong ? tooLong : (loaded.error ?? '') };
}

/** For the calendar, which keeps the time that has been typed. */
function isoText(text: string, column: EditorProps['column']): string {
  try {
    return fromRegional(text, column, currentRegion());
  } catch {
    // It is half typed, and the editor says what is missing.
    return text;
  }
}

/** For text, numbers, dates and whatever else is typed. It says as you type when the column could not hold the value. */
export function TextEditor(props: EditorProps): ReactNode {
  const { table, row, column, id, onDone } = props;
  const whole = useWholeText(props);
  // A text box turns every line break into a line feed.
  const parse = (text: string): ReturnType<typeof table.parse> =>
    table.parse(whole.text.includes('\r\n') ? text.replace(/\r?\n/g, '\r\n') : text, column, row);
  const typing = useTyping(props, (text) => table.stage([{ row, edits: [{ column, staged: parse(text) }] }]));
  const control = useEditorFocus<HTMLInputElement & HTMLTextAreaElement>(props, whole.obstacle === undefined);
  const calendar = useRef<HTMLInputElement>(null);
  const problemId = useId();
  const text = typing.text ?? whole.text;
  const edit = row.edits?.get(column.ordinal);
  const parsed = typing.text === undefined ? undefined : parse(typing.text);
  const problem = parsed ? (parsed.kind === 'unfit' ? parsed.problem : undefined) : edit?.problem;
  const isDate = holdsDates(column) || holdsDatesAsText(column);
  const isText =
    !isDate &&
    !holdsDecimalText(column) &&
    (['text', 'json', 'xml', 'any'].includes(column.valueType) || holdsText(column, row.cells[column.ordinal] ?? null));
  const lines = onDone ? linesInCell(text) : linesInForm(table.records.state.sample, row, column);
  const hasLines = onDone ? isText : lines > 1;

  function onKeyDown(event: KeyboardEvent<HTMLInputElement & HTMLTextAreaElement>): void {
    const { key, altKey, shiftKey, currentTarget: box } = event;
    if (key === 'ArrowDown' && altKey && calendar.current) calendar.current.showPicker();
    else if (key === ';' && (event.ctrlKey || event.metaKey) && isDate)
      typing.type(regionalMoment(today(), currentRegion()));
    else if (key === 'Enter' && hasLines && !box.readOnly && (altKey || shiftKey || !onDone)) {
      box.setRangeText('\n', box.selectionStart, box.selectionEnd, 'end');
      typing.type(box.value);
    } else return;
    event.preventDefault();
  }

  const attributes = {
    id,
    ref: control,
    value: text,
    readOnly: typing.text === undefined && whole.obstacle !== undefined,
    title: whole.obstacle || problem,
    placeholder:
      typing.text === undefined && row.cells[column.ordinal] === null ? (edit?.placeholder ?? 'NULL') : undefined,
    spellCheck: false,
    autoComplete: 'off',
    'aria-label': onDone && column.name,
    'aria-invalid': problem !== undefined,
    'aria-describedby': problem && (onDone || parsed ? problemId : `${id}-problem`),
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => typing.type(target.value),
    onKeyDown,
  };
  // The form itself says what is wrong with a staged value.
  const note = (onDone || parsed ? problem : undefined) ?? whole.obstacle;
  return (
    <div className="value-editor" style={isText ? undefined : roomFor(text)} {...typing.events}>
      {hasLines ? <textarea rows={lines} {...attributes} /> : <input {...attributes} />}
      {isDate && (
        <DateButton
          calendar={calendar}
          text={isoText(text, column)}
          hasOffset={column.valueType === 'datetimeoffset'}
          onPick={(picked) => {
            typing.type(picked);
            typing.finish();
          }}
        />
      )}
      {note && (
        <Popup className="editor-problem">
          <span id={problemId} role="status">
            {note}
          </span>
        </Popup>
      )}
    </div>
  );
}
