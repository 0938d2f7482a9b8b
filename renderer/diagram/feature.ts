import type { Feature } from '../shell/features';

export const diagramFeature: Feature = {};
