import { createHash } from 'node:crypto';

/** A file name for what is stored about the database at a location. */
export function locationKey(location: string): string {
  return createHash('sha256').update(location).digest('hex').slice(0, 32);
}
