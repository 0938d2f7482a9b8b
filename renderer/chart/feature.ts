import type { Feature } from '../shell/features';

export const chartFeature: Feature = {};
