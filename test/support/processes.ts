import { execFileSync } from 'node:child_process';
import { readdirSync, readlinkSync } from 'node:fs';

/** A process and all its descendants, each with its resident memory. Needs `ps`, so not Windows. */
export function processTree(root) {
  const all = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss=,args='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .map(([pid, parent, kilobytes, ...command]) => ({
      pid: Number(pid),
      parent: Number(parent),
      megabytes: kilobytes / 1024,
      isConnection: command.some((word) => word.endsWith('connection-process.js')),
    }));
  const tree = all.filter(({ pid }) => pid === root);
  for (const { pid } of tree) tree.push(...all.filter(({ parent }) => parent === pid));
  return tree;
}

/** The files that a process has open, on Linux. Sockets are left out, since a browser keeps some alive for a while. */
export function openFiles(pid) {
  try {
    const folder = `/proc/${pid}/fd`;
    return readdirSync(folder)
      .map((descriptor) => readlinkSync(`${folder}/${descriptor}`))
      .filter((target) => target.startsWith('/'));
  } catch {
    // It has ended, or closed one, in the meantime.
    return [];
  }
}
