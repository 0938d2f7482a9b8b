import { join } from 'node:path';
import { folderWith } from '../pictures/folders';

export const fileWith = (content, name = 'file') => join(folderWith({ [name]: content }), name);
