import type { Feature } from '../shell/features';

export const connectFeature: Feature = {};
