import type { WebContents } from 'electron';
import type { ZoomStep } from '../../shared/ipc/host';

const FACTORS = [0.5, 0.67, 0.75, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2];

/** The size of everything in the window. */
export class Zoom {
  constructor(
    private readonly contents: WebContents,
    private factor: number,
    private readonly changed: (factor: number) => void,
  ) {
    contents.on('dom-ready', () => contents.setZoomFactor(this.factor));
    // Ctrl with the wheel, which Electron only reports.
    contents.on('zoom-changed', (_event, direction) => this.step(direction));
  }

  step(step: ZoomStep): void {
    const next = {
      in: FACTORS.find((factor) => factor > this.factor),
      out: FACTORS.findLast((factor) => factor < this.factor),
      reset: 1,
    }[step];
    if (next === undefined) return;
    this.factor = next;
    this.contents.setZoomFactor(next);
    this.changed(next);
  }
}
