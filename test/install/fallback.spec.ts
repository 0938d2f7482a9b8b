import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { program } from '../support/browser-host';
import { scratchFolder } from '../support/files';
import { folderWithScript, startProgram, userEnvironment } from './programs';

const ABORTS = `echo '[1:1/1:ERROR:bus.cc(1)] Noise' >&2
echo '[1:1/1:FATAL:sandbox.cc(1)] The sandbox helper is not set up. More words.' >&2
exit 5`;

const OBSTACLES = [
  ['There is no display', () => ({ DISPLAY: '', ELECTRON_OVERRIDE_DIST_PATH: scratchFolder() })],
  [
    "Electron's binary is not installed and could not be downloaded",
    () => ({ ELECTRON_OVERRIDE_DIST_PATH: scratchFolder() }),
  ],
  [
    'Electron could not start (The sandbox helper is not set up)',
    () => ({ ELECTRON_OVERRIDE_DIST_PATH: folderWithScript('electron', ABORTS) }),
  ],
];

test.skip(process.platform !== 'linux', 'these tests stand in for programs that only Linux has');

for (const [cause, obstacle] of OBSTACLES) {
  test(`one line says “${cause}”, and a browser opens`, async () => {
    const opener = folderWithScript('xdg-open', 'echo "$1" > "$0.address"');
    const PATH = `${opener}${delimiter}${process.env.PATH}`;
    const env = userEnvironment({ PATH, DISPLAY: ':unused', WAYLAND_DISPLAY: '', ...obstacle() });
    await using rowglass = startProgram(process.execPath, [program], env);
    const address = await rowglass.address();
    expect((await fetch(address)).status).toBe(200);
    expect(rowglass.printed.errors).toBe(`${cause}, so Rowglass opens in a browser instead.\n`);
    const file = join(opener, 'xdg-open.address');
    await expect.poll(() => existsSync(file) && readFileSync(file, 'utf8').trim()).toBe(address);
  });
}
