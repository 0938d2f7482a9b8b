import { activateTab, removeTabs, useWorkspace } from './workspace';

/** Work that closing would lose. */
export interface CloseGuard {
  /** `window` is true when the whole window is closing, so that what is stored for the next start is not lost. */
  isAtRisk(closing: { window: boolean }): boolean;
  /** Asks the user, and saves or discards. False keeps things open. */
  confirm(closing: { window: boolean }): Promise<boolean>;
}

const guards = new Set<{ owner: string; guard: CloseGuard }>();

/** `owner` is a tab's id or a database's handle. Gives the way to remove the guard. */
export function guardClose(owner: string, guard: CloseGuard): () => void {
  const entry = { owner, guard };
  guards.add(entry);
  return () => void guards.delete(entry);
}

export function windowHasWorkAtRisk(): boolean {
  return [...guards].some(({ guard }) => guard.isAtRisk({ window: true }));
}

/** Asks the guards of these owners, or with none given every guard. */
export async function confirmClose(owners?: string[]): Promise<boolean> {
  const closing = { window: owners === undefined };
  for (const { owner, guard } of [...guards]) {
    if ((owners && !owners.includes(owner)) || !guard.isAtRisk(closing)) continue;
    if (useWorkspace.getState().tabs.some((tab) => tab.id === owner)) activateTab(owner);
    if (!(await guard.confirm(closing))) return false;
  }
  return true;
}

export async function closeTabs(ids: string[]): Promise<void> {
  if (await confirmClose(ids)) removeTabs((tab) => ids.includes(tab.id));
}
