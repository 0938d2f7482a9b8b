const listeners = new Set<(message: string) => void>();
const undelivered = new Set<string>();

/** Tells the user of something that no call of theirs failed for. Kept until someone listens. */
export function announce(message: string): void {
  if (listeners.size === 0) undelivered.add(message);
  for (const listener of listeners) listener(message);
}

export function watchNotices(listener: (message: string) => void, signal?: AbortSignal): void {
  listeners.add(listener);
  signal?.addEventListener('abort', () => listeners.delete(listener));
  undelivered.forEach((message) => listener(message));
  undelivered.clear();
}
