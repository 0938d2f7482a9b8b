import type { PixelSize } from '../../../shared/pictures/formats';

const STEPS = [0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 8, 16];

/** The next step from any scale, or the scale itself at either end. */
export function steppedZoom(scale: number, direction: 1 | -1): number {
  return (direction > 0 ? STEPS.find((step) => step > scale) : STEPS.findLast((step) => step < scale)) ?? scale;
}

export function fittingZoom(picture: PixelSize, room: PixelSize, most: number): number {
  return Math.max(Math.min(room.width / picture.width, room.height / picture.height, most), 0);
}
