import fitIcon from '@fluentui/svg-icons/icons/zoom_fit_16_regular.svg?raw';
import inIcon from '@fluentui/svg-icons/icons/zoom_in_16_regular.svg?raw';
import outIcon from '@fluentui/svg-icons/icons/zoom_out_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { ToolButton } from '../../base/controls/tool-button';
import { steppedZoom } from './zoom';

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
