import { closeSync, openSync, readSync } from 'node:fs';
import { misuse } from '../../shared/errors';
import { PROVIDERS } from '../providers/registry';
import type { Target, TargetSource } from '../providers/target';

function headOf(path: string): Uint8Array {
  try {
    const file = openSync(path, 'r');
    try {
      const head = new Uint8Array(64);
      return head.subarray(0, readSync(file, head));
    } finally {
      closeSync(file);
    }
  } catch {
    // Opening the database reports the cause.
    return new Uint8Array();
  }
}

/** Reads what a user gave as a database. Opens no connection. */
export function resolveTarget(text: string): Target {
  const source: TargetSource = { form: 'file', path: text, head: headOf(text) };
  const provider = PROVIDERS.find(({ targets }) => targets.claims(source));
  if (!provider) throw misuse('Rowglass has no provider for that database.');
  return provider.targets.read(source);
}
