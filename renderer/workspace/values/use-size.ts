import { type RefObject, useLayoutEffect, useState } from 'react';
import type { PixelSize } from '../../../shared/pictures/formats';

/** An element's outer size, which its scroll bars do not change. Zero until it has been measured. */
export function useSize(element: RefObject<HTMLElement | null>): PixelSize {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const measured = element.current;
    if (!measured) return;
    const measure = (): void => {
      const { offsetWidth: width, offsetHeight: height } = measured;
      setSize((before) => (before.width === width && before.height === height ? before : { width, height }));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(measured);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return size;
}
