import type { Provider } from '../../seam/provider';
import { copiedProvider } from '../copied/provider';
import { FILE_EXTENSIONS, targets } from './target';

export const access: Provider = copiedProvider({
  id: 'access',
  name: 'Access',
  fileExtensions: FILE_EXTENSIONS,
  targets,
  copy: async (target, path) => (await import('./copy')).copyDatabase(target, path),
});
