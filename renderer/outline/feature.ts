import type { Feature } from '../shell/features';

export const outlineFeature: Feature = {};
