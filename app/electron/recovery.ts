import { type BrowserWindow, dialog } from 'electron';

const CONSEQUENCE = 'Your tabs and unsaved changes come back. Open transactions are rolled back.';

/** Offers a way on when the page has crashed or hangs, since it can then neither work nor agree to close. */
export function offerRecovery(window: BrowserWindow): void {
  const contents = window.webContents;
  let hanging: AbortController | undefined;
  let isRestarting = false;

  async function onHang(): Promise<void> {
    if (hanging) return;
    hanging = new AbortController();
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: 'The window is not responding.',
      detail: `You can reload it. ${CONSEQUENCE}`,
      buttons: ['Wait', 'Reload'],
      cancelId: 0,
      signal: hanging.signal,
    });
    hanging = undefined;
    isRestarting = response === 1 && !window.isDestroyed();
    if (isRestarting) contents.forcefullyCrashRenderer();
  }

  async function onGone(reason: string): Promise<void> {
    const question = { message: `The window stopped working (${reason}).`, detail: CONSEQUENCE };
    const buttons = ['Reload', 'Exit'];
    const answer = isRestarting ? undefined : dialog.showMessageBox(window, { type: 'error', ...question, buttons });
    isRestarting = false;
    const exits = (await answer)?.response === 1;
    if (window.isDestroyed()) return;
    if (exits) window.destroy();
    // Not within the event that reports the loss, which Chromium does not survive.
    else setImmediate(() => contents.isDestroyed() || contents.reload());
  }

  contents.on('unresponsive', () => void onHang());
  contents.on('responsive', () => hanging?.abort());
  contents.on('render-process-gone', (_event, { reason }) => void onGone(reason));
}
