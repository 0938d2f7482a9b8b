import { existsSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/**
 * A file in a journal's folder that is there from just before a commit is sent until its outcome is known and noted.
 * Whatever dies in between, the changes are not saved a second time unasked.
 */
export class CommitMark {
  private readonly path: string;

  constructor(folder: string) {
    this.path = join(folder, 'commit-sent');
  }

  get isSet(): boolean {
    return existsSync(this.path);
  }

  set(): Promise<void> {
    return writeFile(this.path, '', { flush: true });
  }

  clear(): Promise<void> {
    return rm(this.path, { force: true });
  }
}
