import { type ReactNode, useCallback, useRef, useState } from 'react';
import { ListBox } from '../../base/controls/list-box';
import { Notice } from '../../base/controls/notice';
import { useLoad } from '../../base/ipc/use-load';
import { hexDigits, hexLayout, hexLetters, hexOffset } from './hex-rows';
import { type ValueRef, readRange } from './read-bytes';
import { useSize } from './use-size';

/** Two of these are in memory: the one in which the screen starts, and the next. */
const BLOCK_BYTES = 64 * 1024;
/** The widest that a character of the style sheet's font gets. */
const CHARACTER_WIDTH = 6.63;
/** Padding and the scroll bar. */
const MARGINS = 30;

/** Bytes of any number, read as they scroll into view. */
export function HexView({ value, size }: { value: ValueRef; size: number }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const layout = hexLayout(size, (useSize(element).width - MARGINS) / CHARACTER_WIDTH);
  const { bytesPerRow } = layout;
  const [currentOffset, setCurrentOffset] = useState(0);
  const [start, setStart] = useState(0);
  const [shown, setShown] = useState<{ start: number; bytes: Uint8Array }>();
  const reading = useRef<Promise<unknown>>(undefined);

  const { error } = useLoad(
    useCallback(
      async (signal) => {
        // One read at a time, so that dragging the scroll bar asks only for where it has got to.
        await reading.current;
        signal.throwIfAborted();
        const read = readRange(value, start, 2 * BLOCK_BYTES);
        reading.current = read.catch(() => undefined);
        setShown({ start, bytes: await read });
      },
      [value, start],
    ),
  );

  function renderRow(index: number): ReactNode {
    const offset = index * bytesPerRow;
    const within = offset - (shown?.start ?? 0);
    const bytes = (within >= 0 && shown?.bytes.subarray(within, within + bytesPerRow)) || new Uint8Array();
    return (
      <span className="hex-row">
        <span className="muted">{hexOffset(offset, layout)}</span> {hexDigits(bytes, layout)}
        <span className="hex-letters">{hexLetters(bytes)}</span>
      </span>
    );
  }

  return (
    <div ref={element} className="stack fill">
      {error && <Notice>{error}</Notice>}
      <ListBox
        label="Bytes"
        className="hex-view fill"
        count={Math.ceil(size / bytesPerRow)}
        current={Math.floor(currentOffset / bytesPerRow)}
        renderItem={renderRow}
        onSelect={(index) => setCurrentOffset(index * bytesPerRow)}
        onRange={useCallback(
          (first: number) => setStart(Math.floor((first * bytesPerRow) / BLOCK_BYTES) * BLOCK_BYTES),
          [bytesPerRow],
        )}
      />
    </div>
  );
}
