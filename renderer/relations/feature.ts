import type { Feature } from '../shell/features';

export const relationsFeature: Feature = {};
