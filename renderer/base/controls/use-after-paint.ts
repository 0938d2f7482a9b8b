import { useEffect, useState } from 'react';

/** Resolves once the next frame has been painted. */
export async function afterPaint(): Promise<void> {
  await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve));
}

/** Becomes true, for good, once a frame has been painted since `condition` held. */
export function useAfterPaint(condition: boolean): boolean {
  const [isPainted, setIsPainted] = useState(false);
  useEffect(() => {
    if (condition && !isPainted) void afterPaint().then(() => setIsPainted(true));
  }, [condition, isPainted]);
  return isPainted;
}
