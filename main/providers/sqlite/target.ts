import { basename, extname, resolve } from 'node:path';
import { misuse } from '../../../shared/errors';
import type { Target, TargetReader } from '../target';

export const MEMORY = ':memory:';

export function fileTarget(file: string, readOnly: boolean = false): Target {
  const path = file === MEMORY ? file : resolve(file);
  return { provider: 'sqlite', title: basename(path, extname(path)), location: path, readOnly, settings: { path } };
}

export const targets: TargetReader = {
  claims: (source) => source.form === 'file',
  read(source) {
    if (source.form !== 'file') throw misuse('Give the path of a SQLite file.');
    return fileTarget(source.path);
  },
};
