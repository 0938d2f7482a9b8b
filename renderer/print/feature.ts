import type { Feature } from '../shell/features';

export const printFeature: Feature = {};
