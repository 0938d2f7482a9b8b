import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { OLDEST_NODE, nodeIsTooOld } from '../../main/system/processes/node-version';

/** The optional `node` package, which brings a current Node. */
function pinnedNode(): string | undefined {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return ['node', 'node.exe'].map((name) => join(folder, 'bin', name)).find((path) => existsSync(path));
  } catch {
    return undefined;
  }
}

function handOver(node: string | undefined): void {
  if (!node) {
    console.error(`rowglass: Node ${process.versions.node} is too old. Install Node ${OLDEST_NODE} or later.`);
    process.exitCode = 1;
    return;
  }
  const child = spawn(node, process.argv.slice(1), { stdio: 'inherit' });
  // A terminal sends Ctrl+C to both processes, and the child takes a second one as an order to quit at once.
  process.on('SIGINT', () => process.stdin.isTTY || child.kill('SIGINT'));
  process.on('SIGTERM', () => child.kill('SIGTERM'));
  child.on('exit', (status) => (process.exitCode = status ?? 1));
}

if (nodeIsTooOld()) handOver(pinnedNode());
else void import('./main');
