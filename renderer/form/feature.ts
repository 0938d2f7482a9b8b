import type { Feature } from '../shell/features';
import { FormView } from './form-view';

export const formFeature: Feature = {
  recordViews: [{ id: 'form', title: 'Form', View: FormView, hidesValuePane: true }],
};
