import { providerOf } from '../providers/registry';
import type { Target } from '../providers/target';

export async function prepareTarget({ target, folder }: { target: Target; folder: string }): Promise<Target> {
  return (await providerOf(target.provider).prepare?.(target, folder)) ?? target;
}
