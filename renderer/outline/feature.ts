import { onDemand } from '../controls/on-demand';
import type { Feature } from '../shell/features';
import { hasChildSources } from './child-sources';

const View = onDemand(async () => (await import('./outline-view')).OutlineView);

export const outlineFeature: Feature = {
  recordViews: [
    { id: 'outline', title: 'Outline', View, suits: hasChildSources, hidesDetails: true, hidesValuePane: true },
  ],
};
