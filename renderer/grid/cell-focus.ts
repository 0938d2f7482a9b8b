/**
 * The ref of the current cell, which takes the focus if its grid has it. When the cell is scrolled out of existence the
 * grid itself holds the focus, so that keys go on working.
 */
export function holdFocus(cell: HTMLElement | null): () => void {
  const grid = cell?.closest<HTMLElement>('.data-grid');
  const focused = document.activeElement;
  if (grid?.contains(focused) && focused?.matches('.data-grid, .grid-cell')) cell?.focus({ preventScroll: true });
  return () => {
    if (document.activeElement === cell) grid?.focus({ preventScroll: true });
  };
}

export function focusCurrentCell(grid: HTMLElement): void {
  (grid.querySelector<HTMLElement>('.grid-cell.current') ?? grid).focus({ preventScroll: true });
}
