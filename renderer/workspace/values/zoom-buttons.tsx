import fitIcon from '@fluentui/svg-icons/icons/zoom_fit_16_regular.svg?raw';
import inIcon from '@fluentui/svg-icons/icons/zoom_in_16_regular.svg?raw';
import outIcon from '@fluentui/svg-icons/icons/zoom_out_16_regular.svg?raw';
import type { ReactNode } from 'react';
import type { PixelSize } from '../../../shared/pictures/formats';
import { ToolButton } from '../../base/controls/tool-button';

interface ZoomButtonsProps {
  scale: number;
  fits: boolean;
  /** Nothing means to fit. */
  onZoom(scale: number | undefined): void;
}

export function ZoomButtons({ scale, fits, onZoom }: ZoomButtonsProps): ReactNode {
  return (
    <>
      <ToolButton label="Zoom out" title="Zoom out (-)" icon={outIcon} onClick={() => onZoom(steppedZoom(scale, -1))} />
      <ToolButton label="Zoom in" title="Zoom in (+)" icon={inIcon} onClick={() => onZoom(steppedZoom(scale, 1))} />
      <ToolButton
        label="Fit"
        title={fits ? 'Show at actual size (1)' : 'Fit (0)'}
        icon={fitIcon}
        aria-pressed={fits}
        onClick={() => onZoom(fits ? 1 : undefined)}
      />
    </>
  );
}

const STEPS = [0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 8, 16];

/** The next step from any scale, or the scale itself at either end. */
export function steppedZoom(scale: number, direction: 1 | -1): number {
  return (direction > 0 ? STEPS.find((step) => step > scale) : STEPS.findLast((step) => step < scale)) ?? scale;
}

export function fittingZoom(picture: PixelSize, room: PixelSize, most: number): number {
  return Math.max(Math.min(room.width / picture.width, room.height / picture.height, most), 0);
}
