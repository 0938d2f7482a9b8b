import openIcon from '@fluentui/svg-icons/icons/chevron_down_16_regular.svg?raw';
import { type KeyboardEvent, type ReactNode, useCallback, useId, useLayoutEffect, useState } from 'react';
import { STAGED_NULL } from '../../../../shared/editing/staged-value';
import type { ResolvedLookup } from '../../../../shared/views/layout';
import { attempt } from '../../../base/controls/message-box';
import { ToolButton } from '../../../base/controls/tool-button';
import { useLoad } from '../../../base/ipc/use-load';
import { cellText, labelOf } from '../../../workspace/records/cells/cell-text';
import { type ParentChoice, bestChoice } from '../changes/parent-choice';
import { whyReadOnly } from '../changes/read-only';
import { Popup } from './popup';
import { type EditorProps, useEditorFocus, useTyping } from './use-typing';

type Props = EditorProps & { lookup: ResolvedLookup };

function stageChoice({ table, row, lookup }: Props, { staged }: ParentChoice): void {
  const edits = table.records.state.columns
    .filter((column) => lookup.columns.includes(column.name) && whyReadOnly(table.records, row, column) === undefined)
    .map((column) => ({ column, staged: staged[lookup.columns.indexOf(column.name)] }));
  table.stage([{ row, edits }]);
}

/** Text that names no row is staged as a key, which the cell then marks. */
async function stageNamed(props: Props, text: string): Promise<void> {
  const { table, row, column, lookup } = props;
  const isEmpty = text.trim() === '';
  const found = isEmpty
    ? undefined
    : await table
        .namesOf(lookup)
        .find(text.trim())
        .catch(() => undefined);
  const choice = bestChoice(text, found?.choices ?? []);
  if (choice) return stageChoice(props, choice);
  const parsed = isEmpty ? STAGED_NULL : table.parse(text, column, row);
  const problem = `No row of ${lookup.parent.name} is called “${text}”. Choose one from the list.`;
  table.stage([{ row, edits: [{ column, staged: parsed.kind === 'unfit' ? { ...parsed, problem } : parsed }] }]);
}

/** A combo box of the parent's rows, searched by name or key in the database. */
export function ParentEditor(props: Props): ReactNode {
  const { table, row, column, lookup, id, onDone } = props;
  const listId = useId();
  const control = useEditorFocus<HTMLInputElement>(props);
  const typing = useTyping(props, (text) => table.changeSet.track(stageNamed(props, text)));
  const [isDropped, setIsDropped] = useState(onDone !== undefined);
  const [moved, setMoved] = useState<ParentChoice>();
  const isOpen = isDropped || typing.text !== undefined;
  const search = typing.text?.trim() ?? '';
  const { value: found, error } = useLoad(
    useCallback(
      async (signal) => (isOpen ? table.namesOf(lookup).find(search, signal) : undefined),
      [table, lookup, isOpen, search],
    ),
  );
  const cell = row.cells[column.ordinal] ?? null;
  const key = cell === null ? '' : cellText(cell, column);
  const label = labelOf(row, column);
  const edit = row.edits?.get(column.ordinal);
  const choices = found?.choices ?? [];
  const current = choices.find((choice) => choice === moved) ?? bestChoice(typing.text ?? key, choices);

  const shown = [key, label === null ? '(no such row)' : label].filter(Boolean).join('  ');

  // The name can arrive after the box has opened, and typing must still replace all of it.
  useLayoutEffect(() => {
    if (typing.text === undefined && props.typed === undefined && document.activeElement === control.current)
      control.current?.select();
  }, [control, shown, typing.text, props.typed]);

  function choose(choice: ParentChoice): void {
    typing.abandon();
    setIsDropped(false);
    attempt(() => stageChoice(props, choice));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1, ...(isOpen && { PageDown: 8, PageUp: -8 }) }[event.key];
    if (step !== undefined && !event.ctrlKey) {
      event.preventDefault();
      const index = current ? choices.indexOf(current) + step : 0;
      setMoved(choices[Math.min(Math.max(index, 0), choices.length - 1)]);
      setIsDropped(true);
    } else if (event.key === 'Enter' || event.key === 'Tab' || event.key === 'Escape') {
      if (event.key !== 'Escape' && current && (current === moved || typing.text !== undefined)) choose(current);
      setIsDropped(false);
    }
  }

  return (
    <div className="value-editor" {...typing.events}>
      <input
        ref={control}
        id={id}
        role="combobox"
        aria-label={onDone && column.name}
        aria-autocomplete="list"
        aria-expanded={isOpen}
        aria-controls={isOpen ? listId : undefined}
        aria-activedescendant={current && `${listId}-${choices.indexOf(current)}`}
        aria-invalid={edit?.problem !== undefined || label === null}
        title={edit?.problem}
        autoComplete="off"
        spellCheck={false}
        placeholder={cell === null ? (edit?.placeholder ?? 'NULL') : undefined}
        value={typing.text ?? shown}
        onChange={({ target }) => typing.type(target.value)}
        onClick={({ currentTarget }) => typing.text === undefined && currentTarget.select()}
        onBlur={() => setIsDropped(false)}
        onKeyDown={onKeyDown}
      />
      <ToolButton
        label={`List the rows of ${lookup.parent.name}`}
        icon={openIcon}
        tabIndex={-1}
        onMouseDown={(event) => event.preventDefault()}
        onClick={() => {
          control.current?.focus();
          setIsDropped(!isDropped);
        }}
      />
      {isOpen && (
        <Popup className="editor-choices">
          <div id={listId} role="listbox" aria-label={`Rows of ${lookup.parent.name}`} tabIndex={-1}>
            {choices.map((choice, index) => (
              <div
                key={index}
                id={`${listId}-${index}`}
                ref={choice === current ? reveal : undefined}
                className="list-item"
                role="option"
                aria-selected={choice === current}
                onClick={() => {
                  choose(choice);
                  onDone?.();
                }}
              >
                <span className="clipped fill">{lookup.isNamed ? choice.label : choice.key}</span>
                {lookup.isNamed && <span className="muted">{choice.key}</span>}
              </div>
            ))}
          </div>
          {(!found?.isComplete || choices.length === 0) && (
            <div className="muted editor-hint">
              {error ?? (!found ? 'Searching…' : choices.length > 0 ? 'Type to find other rows.' : 'No row matches.')}
            </div>
          )}
        </Popup>
      )}
    </div>
  );
}

function reveal(option: HTMLElement | null): void {
  const list = option?.parentElement;
  if (!option || !list) return;
  const top = option.offsetTop - list.offsetTop;
  list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + option.offsetHeight - list.clientHeight));
}
