import { watch } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { SOURCE_FOLDERS, buildIfChanged } from './build.mjs';
import { bundleMain, bundleRenderer } from './bundle.mjs';
import { runRowglass } from './start.mjs';

/** An editor's save is several changes. */
const SETTLING_MILLISECONDS = 100;

/** A change in renderer/ reloads the page. Any other restarts the app, which restores its tabs. */
export async function develop(args) {
  await buildIfChanged();
  const changed = new Set();
  let restart;
  let rebuilding = Promise.resolve();

  async function rebuild() {
    await setTimeout(SETTLING_MILLISECONDS);
    const folders = [...changed];
    changed.clear();
    if (folders.includes('renderer') || folders.includes('shared')) await bundleRenderer();
    if (folders.some((folder) => folder !== 'renderer')) {
      await bundleMain();
      restart.abort();
    }
    console.error(`Rebuilt after a change in ${folders.join(', ')}.`);
  }

  const watchers = SOURCE_FOLDERS.map((folder) =>
    watch(folder, { recursive: true }, () => {
      if (changed.size === 0) rebuilding = rebuilding.then(rebuild).catch((error) => console.error(error.message));
      changed.add(folder);
    }),
  );
  let status;
  do {
    restart = new AbortController();
    status = await runRowglass(args, { env: { ...process.env, ROWGLASS_DEVELOP: '1' }, stop: restart.signal });
  } while (restart.signal.aborted);
  for (const watcher of watchers) watcher.close();
  return status;
}
