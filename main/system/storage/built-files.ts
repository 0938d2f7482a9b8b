import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findPackageFolder(folder: string): string {
  const isRoot = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return isRoot ? folder : findPackageFolder(dirname(folder));
}

const packageFolder = findPackageFolder(dirname(fileURLToPath(import.meta.url)));

/** A file in dist/, whether this code runs from there or, in tests, from its source. */
export function builtFile(...path: string[]): string {
  return join(packageFolder, 'dist', ...path);
}
