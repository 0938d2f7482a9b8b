import { type RefObject, useLayoutEffect, useState } from 'react';
import type { CellPosition } from '../../workspace/records/model/record-state';
import { cellElement } from './cell-focus';

export interface CellBox {
  cell: DOMRect;
  grid: DOMRect;
}

/** Where a cell and its grid are in the window, for laying something over the cell. Nothing while it is not drawn. */
export function useCellBox(grid: RefObject<HTMLElement | null>, place: CellPosition | undefined): CellBox | undefined {
  const [box, setBox] = useState<CellBox>();
  const { position, ordinal } = place ?? {};
  useLayoutEffect(() => {
    const element = grid.current;
    if (!element || position === undefined || ordinal === undefined) return setBox(undefined);
    const follow = (): void => {
      const cell = cellElement(element, { position, ordinal })?.getBoundingClientRect();
      const next = cell && { cell, grid: element.getBoundingClientRect() };
      setBox((last) => (JSON.stringify(last) === JSON.stringify(next) ? last : next));
    };
    follow();
    // Rows are drawn a moment after they are added or scrolled to, and move when a column is resized.
    const drawn = new MutationObserver(follow);
    drawn.observe(element, { subtree: true, childList: true, attributeFilter: ['style'] });
    const resized = new ResizeObserver(follow);
    resized.observe(element);
    element.addEventListener('scroll', follow, true);
    return () => {
      drawn.disconnect();
      resized.disconnect();
      element.removeEventListener('scroll', follow, true);
    };
  }, [grid, position, ordinal]);
  return box;
}
