import type { CellPosition } from '../../workspace/records/model/record-state';

/**
 * The ref of the current cell, which takes the focus if its grid has it. When the cell is scrolled out of existence the
 * grid itself holds the focus, so that keys go on working.
 */
export function holdFocus(cell: HTMLElement | null): () => void {
  const grid = cell?.closest<HTMLElement>('.data-grid');
  const focused = document.activeElement;
  if (focused !== cell && grid?.contains(focused) && focused?.matches('.data-grid, .grid-cell'))
    cell?.focus({ preventScroll: true });
  return () => {
    if (document.activeElement === cell) grid?.focus({ preventScroll: true });
  };
}

/** Nothing while it is not drawn. */
export function cellElement(grid: HTMLElement, { position, ordinal }: CellPosition): HTMLElement | null {
  return grid.querySelector<HTMLElement>(`[row-index="${position}"] [col-id="${ordinal}"]`);
}

/** By its place and not its look, so that it can be done before a render, after which each focus would cost a layout. */
export function focusCell(grid: HTMLElement, cell: CellPosition): void {
  (cellElement(grid, cell) ?? grid).focus({ preventScroll: true });
}
