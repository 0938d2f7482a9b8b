import { useEffect, useState } from 'react';

/** Becomes true, for good, once a frame has been painted in which `condition` held. */
export function useAfterPaint(condition: boolean): boolean {
  const [isPainted, setIsPainted] = useState(false);
  useEffect(() => {
    if (!condition) return;
    const frame = requestAnimationFrame(() => setTimeout(() => setIsPainted(true)));
    return () => cancelAnimationFrame(frame);
  }, [condition]);
  return isPainted;
}
