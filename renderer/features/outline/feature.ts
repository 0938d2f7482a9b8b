import { onDemand } from '../../base/controls/on-demand';
import type { RecordFeature } from '../../workspace/records/model/record-features';
import { hasChildSources } from './child-sources';

const View = onDemand(async () => (await import('./outline-view')).OutlineView);

export const outlineFeature = {
  recordViews: [
    { id: 'outline', title: 'Outline', View, suits: hasChildSources, hidesDetails: true, hidesValuePane: true },
  ],
} satisfies RecordFeature;
