import type { Feature } from '../shell/features';

export const transferFeature: Feature = {};
