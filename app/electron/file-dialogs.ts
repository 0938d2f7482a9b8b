import { basename, dirname, join } from 'node:path';
import { type BrowserWindow, dialog } from 'electron';
import type { FileChoice } from '../../shared/ipc/files';

/** Electron would start every dialog in Downloads. */
let lastFolder: string | undefined;

async function ask(
  window: BrowserWindow,
  { mode, title, name, filters = [] }: FileChoice,
): Promise<string | undefined> {
  // A suggested name may come from a database, and must not choose the folder.
  const file = name && basename(name);
  const defaultPath = lastFolder ? join(lastFolder, file ?? '') : file;
  if (mode === 'folder') {
    const properties = ['openDirectory' as const, 'createDirectory' as const];
    return (await dialog.showOpenDialog(window, { title, defaultPath, properties })).filePaths[0];
  }
  const options = { title, defaultPath, filters: [...filters, { name: 'All files', extensions: ['*'] }] };
  if (mode === 'open')
    return (await dialog.showOpenDialog(window, { ...options, properties: ['openFile'] })).filePaths[0];
  const properties = ['showOverwriteConfirmation' as const, 'createDirectory' as const];
  return (await dialog.showSaveDialog(window, { ...options, properties })).filePath;
}

/** Gives null when the user cancels. */
export async function showFileDialog(window: BrowserWindow, choice: FileChoice): Promise<string | null> {
  const path = await ask(window, choice);
  if (!path) return null;
  lastFolder = choice.mode === 'folder' ? path : dirname(path);
  return path;
}
