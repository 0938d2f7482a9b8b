import { create } from 'zustand';
import { messageOf } from '../../../shared/errors';
import type { Preferences } from '../../../shared/ipc/settings';
import { call } from '../../base/ipc/call';
import { actionsChanged } from './actions';
import { postNotice } from './notices';

export const usePreferences = create<Preferences>(() => ({ theme: 'system', recent: [] }));

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function applyTheme(): void {
  const { theme } = usePreferences.getState();
  document.documentElement.dataset.theme = theme === 'system' ? (systemIsDark.matches ? 'dark' : 'light') : theme;
}

systemIsDark.addEventListener('change', applyTheme);
usePreferences.subscribe(applyTheme);
usePreferences.subscribe(actionsChanged);
applyTheme();

export async function loadPreferences(): Promise<Preferences> {
  await call('preferences.read', undefined).then(usePreferences.setState, (error: unknown) =>
    postNotice(messageOf(error)),
  );
  return usePreferences.getState();
}

/** Takes effect at once. A failure to store it is shown, and work goes on. */
export async function changePreferences(change: Partial<Preferences>): Promise<void> {
  usePreferences.setState(change);
  await call('preferences.change', change).catch((error: unknown) => postNotice(messageOf(error)));
}
