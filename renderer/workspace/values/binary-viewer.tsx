import { type ReactNode, useCallback, useRef, useState } from 'react';
import { messageOf } from '../../../shared/errors';
import { PICTURE_FORMATS } from '../../../shared/pictures/formats';
import { SNIFFED_BYTES, sniffPicture } from '../../../shared/pictures/picture';
import { counted, formatCount, formatSize } from '../../../shared/values/text';
import { Notice } from '../../base/controls/notice';
import { ToolButton } from '../../base/controls/tool-button';
import { useLoad } from '../../base/ipc/use-load';
import { HexView } from './hex-view';
import { type LoadedPicture, loadPicture } from './load-picture';
import { PictureBox } from './picture-box';
import { type ValueRef, readBytes, readRange } from './read-bytes';
import { LONGEST_SHOWN_TEXT, TextView } from './text-view';
import { useSize } from './use-size';
import { ViewerFrame, type ViewerProps } from './viewer-frame';
import { ZoomButtons, fittingZoom } from './zoom-buttons';

type Mode = 'Picture' | 'Text' | 'Hex';

interface Contents {
  /** The best way to see it comes first. */
  modes: Mode[];
  label: string;
  picture?: LoadedPicture;
  /** Why a picture is not shown as one. */
  problem?: string;
}

/** The picture box's padding on both sides. */
const PADDING = 16;
const MOST_ENLARGED = 2;

function isText(head: Uint8Array): boolean {
  // As a stream, so that a character cut off at the end is no fault.
  return !/[^\P{Cc}\t\r\n]|\uFFFD/u.test(new TextDecoder().decode(head, { stream: true }));
}

async function examine(value: ValueRef, size: number, signal: AbortSignal): Promise<Contents> {
  const head = await readRange(value, 0, SNIFFED_BYTES);
  const format = sniffPicture(head);
  const canBeText = size <= LONGEST_SHOWN_TEXT && isText(head);
  const modes: Mode[] = canBeText ? ['Hex', 'Text'] : ['Hex'];
  if (!format) return { modes, label: 'BLOB' };
  const { label } = PICTURE_FORMATS[format];
  try {
    return { modes: ['Picture', ...modes], label, picture: await loadPicture(value, { signal }) };
  } catch (error) {
    return { modes, label, problem: messageOf(error) };
  }
}

function BytesAsText({ value }: { value: ValueRef }): ReactNode {
  const { value: text, error } = useLoad(
    useCallback(async (signal) => new TextDecoder().decode(await readBytes(value, signal)), [value]),
  );
  return error ? <Notice>{error}</Notice> : text !== undefined && <TextView text={text} wraps />;
}

/** A picture box for a picture, and a hex view for any other bytes and for a picture that cannot be shown. */
export function BinaryViewer({ size, ...props }: ViewerProps & { size: number }): ReactNode {
  const { value, compact, isEnlarged } = props;
  const { value: contents, error } = useLoad(useCallback((signal) => examine(value, size, signal), [value, size]));
  const [chosen, setChosen] = useState<Mode>();
  const [zoom, setZoom] = useState<number>();
  const stage = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(stage);

  const mode = chosen ?? contents?.modes[0];
  const picture = mode === 'Picture' ? contents?.picture : undefined;
  const room = { width: width - PADDING, height: height - PADDING };
  // Pixels blur as they grow, so only a drawing fills whatever room there is.
  const most = picture?.format === 'svg' ? Infinity : isEnlarged ? MOST_ENLARGED : 1;
  const scale = zoom ?? (picture ? fittingZoom(picture, room, most) : 1);
  return (
    <ViewerFrame
      {...props}
      isPicture={picture !== undefined}
      controls={picture && <ZoomButtons scale={scale} fits={zoom === undefined} onZoom={setZoom} />}
      facts={[
        contents?.picture?.wrapped ? `${contents.label} in OLE` : contents?.label,
        picture && `${formatCount(picture.width)} × ${formatCount(picture.height)}`,
        picture || compact ? formatSize(size) : contents && counted(size, 'byte'),
        picture && zoom !== undefined && `${Math.round(zoom * 100)}%`,
      ]}
      modes={contents?.modes.slice(1).map((other) => (
        <ToolButton
          key={other}
          label={other}
          title={`Show as ${other.toLowerCase()}`}
          aria-pressed={other === mode}
          onClick={() => setChosen(other === mode ? undefined : other)}
        />
      ))}
    >
      {error && <Notice>{error}</Notice>}
      {contents?.problem && <Notice kind="warning">{contents.problem}</Notice>}
      <div ref={stage} className="stack fill" aria-busy={!contents && !error}>
        {picture && (
          <PictureBox
            picture={picture}
            name={value.name}
            scale={scale}
            takesFocus={isEnlarged}
            onZoom={compact ? undefined : setZoom}
          />
        )}
        {mode === 'Hex' && <HexView value={value} size={size} />}
        {mode === 'Text' && <BytesAsText value={value} />}
      </div>
    </ViewerFrame>
  );
}
