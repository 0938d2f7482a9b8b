import { providerOf } from '../providers/registry';
import type { Target } from '../providers/target';

export async function prepareTarget({ target, folder }: { target: Target; folder: string }): Promise<Target> {
  return (await providerOf(target.provider).prepare?.(target, folder)) ?? target;
}

export async function writeSample({ path }: { path: string }): Promise<void> {
  await (await import('../sample/create-sample')).createSample(path);
}
