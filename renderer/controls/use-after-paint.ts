import { useEffect, useState } from 'react';

/** Resolves once this many more frames have been painted. */
export async function afterPaint(frames: number = 1): Promise<void> {
  for (let frame = 0; frame < frames; frame++) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve));
}

/** Becomes true, for good, once `frames` frames have been painted since `condition` held. */
export function useAfterPaint(condition: boolean, frames: number = 1): boolean {
  const [isPainted, setIsPainted] = useState(frames === 0);
  useEffect(() => {
    if (condition && !isPainted) void afterPaint(frames).then(() => setIsPainted(true));
  }, [condition, frames, isPainted]);
  return isPainted;
}
