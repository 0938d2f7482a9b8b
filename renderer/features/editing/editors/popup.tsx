import { type CSSProperties, type ReactNode, useLayoutEffect, useRef, useState } from 'react';

const LEAST_WIDTH = 260;
const MARGIN = 8;

interface PopupProps {
  className: string;
  isAbove?: boolean;
  children: ReactNode;
}

/** Floats below the element that it is in, or above where there is no room, past the edge of any pane. */
export function Popup({ className, isAbove, children }: PopupProps): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const [place, setPlace] = useState<CSSProperties>();

  useLayoutEffect(() => {
    function follow(): void {
      const anchor = element.current?.parentElement?.getBoundingClientRect();
      if (!anchor) return;
      const width = Math.max(anchor.width, LEAST_WIDTH);
      const fitsBelow = anchor.bottom + (element.current?.offsetHeight ?? 0) + MARGIN < innerHeight;
      setPlace({
        width,
        left: Math.min(anchor.left, innerWidth - width - MARGIN),
        ...(fitsBelow && !isAbove ? { top: anchor.bottom + 2 } : { bottom: innerHeight - anchor.top + 2 }),
      });
    }
    follow();
    window.addEventListener('scroll', follow, true);
    return () => window.removeEventListener('scroll', follow, true);
  }, [children, isAbove]);

  return (
    <div
      ref={element}
      className={`editor-popup ${className}`}
      style={place}
      onMouseDown={(event) => event.preventDefault()}
    >
      {children}
    </div>
  );
}
