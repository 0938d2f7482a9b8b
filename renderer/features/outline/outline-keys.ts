import type { KeyboardEvent } from 'react';
import { movedIndex } from '../../base/controls/list-keys';
import { attempt } from '../../base/controls/message-box';
import { bandOf } from './band';
import { type Indent, type FocusableLine, isFocusable } from './lines';
import { type Outline, isExpanded, parentOf } from './outline';

/** The nearest line that can be selected, looking first the way that the selection is moving. */
function selectNear(outline: Outline, index: number, step: number): void {
  const line = [0, step, 2 * step, -step, -2 * step]
    .map((offset) => outline.lines.at(index + offset))
    .find(isFocusable);
  if (line) outline.select(line);
}

function moveAcross(outline: Outline, line: Indent & FocusableLine, step: number): void {
  if (line.kind !== 'row') return;
  const { names, columns } = bandOf(outline.recordsOfBand(line.band));
  const ordinals = [...names.slice(0, 1), ...columns.map(({ column }) => column)].map(({ ordinal }) => ordinal);
  const ordinal = ordinals[Math.max(ordinals.indexOf(line.branch.records.state.ordinal), 0) + step];
  if (ordinal !== undefined) outline.select(line, ordinal);
}

/** The keys of a tree view, and Ctrl with Left or Right to move along a row. False for any other key. */
export function handleOutlineKey(outline: Outline, current: number, event: KeyboardEvent): boolean {
  const moved = movedIndex(event, current, outline.lines.count);
  if (moved !== undefined) {
    selectNear(outline, moved, moved < current ? -1 : 1);
    return true;
  }
  const line = outline.lines.at(current);
  if (!isFocusable(line) || event.altKey) return false;
  const { key } = event;
  const expanded = isExpanded(line);
  const across = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (event.ctrlKey || event.metaKey) {
    if (across) moveAcross(outline, line, across);
    return across !== undefined;
  }
  if (key === '*') attempt(() => outline.expandAll(line));
  else if (
    expanded !== undefined &&
    ['Enter', ' ', ...(expanded ? ['ArrowLeft', '-'] : ['ArrowRight', '+'])].includes(key)
  )
    outline.toggle(line);
  else if (key === 'ArrowLeft') outline.select(parentOf(line) ?? line);
  else if (key === 'ArrowRight' && expanded) selectNear(outline, current + 1, 1);
  else return key === 'ArrowRight';
  return true;
}
