import type { CellPosition } from '../../workspace/records/model/record-state';

/**
 * For the current cell, which takes the focus if its grid has it. Gives what to call when it goes: the grid itself then
 * holds the focus, so that keys go on working after the cell is scrolled out of existence.
 */
export function holdFocus(cell: HTMLElement): () => void {
  const grid = cell.closest<HTMLElement>('.data-grid');
  const focused = document.activeElement;
  if (focused !== cell && grid?.contains(focused) && focused?.matches('.data-grid, .grid-cell'))
    cell.focus({ preventScroll: true });
  return () => {
    if (document.activeElement === cell) grid?.focus({ preventScroll: true });
  };
}

/** Nothing while it is not drawn. */
export function cellElement(grid: HTMLElement, { position, ordinal }: CellPosition): HTMLElement | null {
  return grid.querySelector<HTMLElement>(`[row-index="${position}"] [col-id="${ordinal}"]`);
}

/** The cell that an element is in. Its `position` is NaN in the totals row, and its `ordinal` in a row header. */
export function cellAround(target: EventTarget): CellPosition | undefined {
  const cell = target instanceof Element ? target.closest('.ag-cell') : null;
  if (!cell) return undefined;
  const position = Number(cell.closest('[row-index]')?.getAttribute('row-index'));
  return { position, ordinal: Number(cell.getAttribute('col-id')) };
}

/** By its place and not its look, so that it can be done before a render, after which each focus would cost a layout. */
export function focusCell(grid: HTMLElement, cell: CellPosition): void {
  (cellElement(grid, cell) ?? grid).focus({ preventScroll: true });
}
