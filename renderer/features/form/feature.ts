import type { RecordFeature } from '../../workspace/records/model/record-features';
import { FormView } from './form-view';

export const formFeature = {
  recordViews: [{ id: 'form', title: 'Form', View: FormView, hidesValuePane: true }],
} satisfies RecordFeature;
