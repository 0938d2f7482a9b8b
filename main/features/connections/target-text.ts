import { providerOf } from '../../data/providers/registry';
import { type ServerForm, formOf } from '../../data/targets/server-form';
import type { Target } from '../../data/targets/target';
import { divideSettings } from './passwords';

export function serverForm(provider: string): ServerForm | undefined {
  return formOf(providerOf(provider).targets);
}

/** Text that opens a target again, without a password. */
export function textOf({ provider, settings, location }: Target): string {
  const writer = serverForm(provider) ?? providerOf(provider).targets;
  return writer.write?.(divideSettings(settings).plain) ?? location;
}
