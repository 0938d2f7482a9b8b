import { create } from 'zustand';
import { messageOf } from '../../../shared/errors';
import type { Startup } from '../../../shared/ipc/host';
import type { Preferences } from '../../../shared/ipc/settings';
import { regionOf } from '../../../shared/values/locale-region';
import { type Region, setRegion } from '../../../shared/values/region';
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

/** Shows numbers and dates in the system's regional form, for as long as the user does not prefer ISO. */
export function followRegion({ locale, usesIso }: Startup): void {
  let region: Region | undefined;
  usePreferences.subscribe((now) =>
    setRegion(now.usesIso ? undefined : (region ??= regionOf(locale ?? navigator.language))),
  );
  usePreferences.setState((stored) => ({ usesIso: stored.usesIso ?? usesIso }));
}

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
