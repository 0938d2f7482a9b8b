import { type KeyboardEvent, type PointerEvent, type ReactNode, useEffect, useLayoutEffect, useRef } from 'react';
import type { LoadedPicture } from './load-picture';
import { PictureImage } from './picture-image';
import { steppedZoom } from './zoom-buttons';

interface PictureBoxProps {
  picture: LoadedPicture;
  name: string;
  scale: number;
  takesFocus?: boolean;
  /** Nothing means to fit. Without this the picture cannot be zoomed. */
  onZoom?(scale: number | undefined): void;
}

/** A picture at a scale, which keys and the wheel change. Dragging moves one that is larger than the box. */
export function PictureBox({ picture, name, scale, takesFocus, onZoom }: PictureBoxProps): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const centre = useRef({ x: 0.5, y: 0.5 });

  useEffect(() => {
    if (takesFocus) element.current?.focus();
  }, [takesFocus]);

  useLayoutEffect(() => {
    const box = element.current;
    box?.scrollTo(
      centre.current.x * box.scrollWidth - box.clientWidth / 2,
      centre.current.y * box.scrollHeight - box.clientHeight / 2,
    );
  }, [scale]);

  useEffect(() => {
    const box = element.current;
    function onWheel(event: WheelEvent): void {
      if (!onZoom || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      onZoom(steppedZoom(scale, event.deltaY < 0 ? 1 : -1));
    }
    // React's own wheel listener is passive, and so cannot keep the page from zooming.
    box?.addEventListener('wheel', onWheel, { passive: false });
    return () => box?.removeEventListener('wheel', onWheel);
  }, [scale, onZoom]);

  function onKeyDown(event: KeyboardEvent): void {
    const [larger, smaller] = [steppedZoom(scale, 1), steppedZoom(scale, -1)];
    const zooms: Record<string, number | undefined> = { '+': larger, '=': larger, '-': smaller, 1: 1, 0: undefined };
    if (!onZoom || !(event.key in zooms) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    onZoom(zooms[event.key]);
  }

  function onPointerMove({ currentTarget: box, pointerId, movementX, movementY }: PointerEvent): void {
    if (box.hasPointerCapture(pointerId)) box.scrollBy(-movementX, -movementY);
  }

  return (
    <div
      ref={element}
      className="picture-box fill"
      role="group"
      aria-label="Picture box"
      tabIndex={onZoom && 0}
      onKeyDown={onKeyDown}
      onDoubleClick={() => onZoom?.(scale === 1 ? undefined : 1)}
      onPointerDown={(event) => event.button === 0 && event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={onPointerMove}
      onScroll={({ currentTarget: box }) => {
        centre.current = {
          x: (box.scrollLeft + box.clientWidth / 2) / box.scrollWidth,
          y: (box.scrollTop + box.clientHeight / 2) / box.scrollHeight,
        };
      }}
    >
      <PictureImage
        className={`picture${scale >= 3 && picture.format !== 'svg' ? ' pixelated' : ''}`}
        file={picture.file}
        alt={name}
        width={Math.max(Math.floor(picture.width * scale), 1)}
        height={Math.max(Math.floor(picture.height * scale), 1)}
      />
    </div>
  );
}
