import { chmodSync, existsSync, rmSync } from 'node:fs';
import { build as bundle } from 'esbuild';

const common = {
  bundle: true,
  platform: 'node',
  // The oldest runtime that the main side meets is the tests' Electron.
  target: 'node18',
  mainFields: ['module', 'main'],
  external: ['electron', 'better-sqlite3', 'mssql', 'tedious', 'msnodesqlv8', 'pg', 'bufferutil', 'utf-8-validate'],
  logLevel: 'warning',
};

export async function bundleMain() {
  for (const folder of ['dist/chunks']) rmSync(folder, { recursive: true, force: true });
  await Promise.all([
    // Split into chunks, so that a process loads only the code that it uses.
    bundle({
      ...common,
      entryPoints: Object.fromEntries(
        Object.entries({
          cli: 'app/cli/main.ts',
          'connection-process': 'app/connection-process.ts',
          data: 'main/data/index.ts',
        }).filter(([, file]) => existsSync(file)),
      ),
      outdir: 'dist',
      format: 'esm',
      splitting: true,
      chunkNames: 'chunks/[name]-[hash]',
      banner: {
        js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
      },
    }),
  ]);
}
await bundleMain();
