import type { Feature } from '../shell/features';

export const editingFeature: Feature = {};
