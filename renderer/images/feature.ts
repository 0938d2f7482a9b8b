import type { Feature } from '../shell/features';

export const imagesFeature: Feature = {};
