import type { Provider } from '../../seam/provider';
import { copiedProvider } from '../copied/provider';
import { withoutSheetMarks } from './sheet-names';
import { FILE_EXTENSIONS, targets } from './target';

export const excel: Provider = copiedProvider({
  id: 'excel',
  name: 'Excel',
  fileExtensions: FILE_EXTENSIONS,
  targets,
  copy: async (target, path) => (await import('./copy')).copyWorkbook(target, path),
  translate: withoutSheetMarks,
});
