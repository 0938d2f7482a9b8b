import { useLayoutEffect, useReducer } from 'react';
import { flushSync } from 'react-dom';

const FRAME_MILLISECONDS = 12;

/** Each row that waits to be drawn, with its number of cells. */
const waiting = new Map<() => void, number>();
/** What a slow machine can lay out and paint in a frame. It grows to what this one has been seen to do. */
let cellsAFrame = 160;
let spent = 0;
let isFrameRequested = false;

function requestFrame(): void {
  if (!isFrameRequested) requestAnimationFrame(startFrame);
  isFrameRequested = true;
}

function drawQueued(): void {
  for (const [draw, cells] of waiting) {
    requestFrame();
    if (spent >= cellsAFrame) return;
    spent += cells;
    waiting.delete(draw);
    draw();
  }
}

function startFrame(): void {
  const started = performance.now();
  isFrameRequested = false;
  spent = 0;
  flushSync(drawQueued);
  const drawn = spent;
  if (drawn < cellsAFrame) return;
  // A timer runs once the frame is painted.
  setTimeout(() => (cellsAFrame = Math.max(cellsAFrame, (drawn * FRAME_MILLISECONDS) / (performance.now() - started))));
}

/** Making the new rows has cost this frame much already, so it draws their cells only if it can draw them all. */
function admitNewRows(): void {
  const wanted = [...waiting.values()].reduce((sum, cells) => sum + cells, spent);
  if (wanted <= cellsAFrame) flushSync(drawQueued);
  else requestFrame();
}

/**
 * Becomes true, for good, when a row may draw its cells: in the coming frame if that has room, else in a later one.
 * Too many at once would hold up the window. A row with no cells to draw yet does not queue.
 */
export function useMayDraw(cells: number, skipsQueue: boolean): boolean {
  const [mayDraw, draw] = useReducer(() => true, skipsQueue);
  useLayoutEffect(() => {
    if (mayDraw || cells === 0) return;
    if (waiting.size === 0) queueMicrotask(admitNewRows);
    waiting.set(draw, cells);
    return () => void waiting.delete(draw);
  }, [cells, mayDraw]);
  return mayDraw;
}
