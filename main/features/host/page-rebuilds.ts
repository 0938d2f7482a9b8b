import { type Stats, unwatchFile, watchFile } from 'node:fs';
import { builtFile } from '../../system/storage/built-files';

/** Under `npm run dev`, calls back whenever the renderer has been built anew. */
export function watchPageRebuilds(rebuilt: () => void, signal: AbortSignal): void {
  if (!process.env.ROWGLASS_DEVELOP) return;
  const page = builtFile('renderer', 'index.html');
  // Polled, because a build removes the page's folder before it writes it again.
  const listener = ({ size }: Stats): void => (size > 0 ? rebuilt() : undefined);
  watchFile(page, { interval: 200, persistent: false }, listener);
  signal.addEventListener('abort', () => unwatchFile(page, listener));
}
