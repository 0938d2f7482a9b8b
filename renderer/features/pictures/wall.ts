export const TILE = { leastWidth: 150, height: 164 } as const;
/** Padding and the scroll bar. */
const MARGINS = 28;

export function tilesAcross(width: number): number {
  return Math.max(Math.floor((width - MARGINS) / TILE.leastWidth), 1);
}

/** Where a key leads on a wall of `count` tiles, or nothing for a key that does not move. */
export function movedTile(
  key: string,
  current: number,
  { count, across, height }: { count: number; across: number; height: number },
): number | undefined {
  const page = Math.max(Math.floor(height / TILE.height), 1) * across;
  const steps: Record<string, number> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    ArrowUp: -across,
    ArrowDown: across,
    PageUp: -page,
    PageDown: page,
    Home: -current,
  };
  const step = steps[key];
  if (step === undefined) return undefined;
  // At the top edge a tile keeps its column.
  if (current + step < 0) return key === 'ArrowLeft' ? 0 : current % across;
  const isInLastRow = Math.floor(current / across) === Math.floor((count - 1) / across);
  return isInLastRow && step > 1 ? current : Math.min(current + step, count - 1);
}
