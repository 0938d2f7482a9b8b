import type { Feature } from '../shell/features';

export const queryFeature: Feature = {};
