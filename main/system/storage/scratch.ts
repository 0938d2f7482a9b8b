import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const FOLDER_NAME = /^rowglass-(\d+)-\w+$/;

let folder: string | undefined;
let lastNumber = 0;

function root(): string {
  return process.env.ROWGLASS_TEMP || tmpdir();
}

/** A new name in this process's private temporary folder, which is removed when the process ends. */
export function scratchPath(purpose: string): string {
  if (!folder) {
    mkdirSync(root(), { recursive: true });
    const created = mkdtempSync(join(root(), `rowglass-${process.pid}-`));
    process.on('exit', () => rmSync(created, { recursive: true, force: true, maxRetries: 3 }));
    folder = created;
  }
  return join(folder, `${++lastNumber}-${purpose}`);
}

export function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes what crashed processes left. Another user's folders refuse, and are none of our business. */
export async function sweepScratch(): Promise<void> {
  mkdirSync(root(), { recursive: true });
  const abandoned = readdirSync(root()).filter((name) => {
    const owner = FOLDER_NAME.exec(name)?.[1];
    return owner !== undefined && !isRunning(Number(owner));
  });
  await Promise.allSettled(abandoned.map((name) => rm(join(root(), name), { recursive: true, force: true })));
}
