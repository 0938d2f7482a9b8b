import type { Secrets } from '../gateway/host';
import type { Target } from '../providers/target';
import { resolveTarget } from '../targets/resolve-target';

export interface UserTarget {
  target: Target;
  /** Text that opens it again, without a password. */
  reopen: string;
  colour?: string;
}

/** Reads the TARGET of the window and the command line. */
export async function resolveUserTarget(
  text: string,
  _credentials: { password?: string; secrets?: Secrets } = {},
): Promise<UserTarget> {
  const target = resolveTarget(text);
  return { target, reopen: target.location };
}
