import { type ComponentType, type ReactNode, useCallback } from 'react';
import { useLoad } from '../ipc/use-load';
import { Notice } from './notice';

/** A component whose code loads when it is first shown. Unlike `React.lazy`, it appears without Suspense's 300 ms pause. */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): ComponentType<Props> & { preload(): Promise<void> } {
  let Loaded: ComponentType<Props> | undefined;
  const preload = async (): Promise<void> => void (Loaded ??= await load());
  function OnDemand(props: Props): ReactNode {
    const { error } = useLoad(useCallback(() => preload(), []));
    if (Loaded) return <Loaded {...props} />;
    return error ? <Notice>This part of Rowglass could not be loaded. Reload the window. ({error})</Notice> : null;
  }
  return Object.assign(OnDemand, { preload });
}
