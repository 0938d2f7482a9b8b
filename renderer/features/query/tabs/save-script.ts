import { toErrorData } from '../../../../shared/errors';
import type { ScriptOrigin } from '../../../../shared/ipc/query';
import { VIEW_VERSION } from '../../../../shared/views/view';
import { confirmLoss } from '../../../base/controls/message-box';
import { chooseFile } from '../../../base/files/choose-file';
import { call } from '../../../base/ipc/call';
import { postNotice } from '../../../workspace/shell/notices';
import { changeSavedViews } from '../../../workspace/shell/saved-views';
import { updateTab, useWorkspace } from '../../../workspace/shell/workspace';
import type { ScriptTab } from './script-tab';

export const SCRIPT_FILTERS = [{ name: 'SQL scripts', extensions: ['sql'] }];

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export function titleOf(script: ScriptTab): string {
  return useWorkspace.getState().tabs.find(({ id }) => id === script.id)?.title ?? '';
}

async function write(text: string, file: Partial<ScriptOrigin> & { path: string }): Promise<ScriptOrigin | undefined> {
  try {
    return await call('script.write', { ...file, text });
  } catch (error) {
    const { kind, message } = toErrorData(error);
    if (kind !== 'conflict') throw error;
    const replaces = await confirmLoss('The file has changed', message, 'Replace it');
    return replaces ? write(text, { ...file, modified: undefined }) : undefined;
  }
}

async function saveInTree(script: ScriptTab, name: string): Promise<true> {
  const sql = script.text;
  await changeSavedViews(script.runner.database, { put: { version: VIEW_VERSION, name, sql } });
  script.savedInTree(name, sql);
  return true;
}

/** A saved query goes back to the tree. False when the user cancelled. */
export async function saveScript(script: ScriptTab, { as = false } = {}): Promise<boolean> {
  if (script.savedName !== undefined && !as) return saveInTree(script, script.savedName);
  const { file } = script.state;
  const name = file ? fileName(file.path) : `${titleOf(script)}.sql`;
  const path =
    file && !as
      ? file.path
      : await chooseFile({ mode: 'save', title: 'Save the script', name, filters: SCRIPT_FILTERS });
  const { text } = script;
  const written = path && (await write(text, file && !as ? file : { path, encoding: file?.encoding }));
  if (!written) return false;
  if (file && file.encoding.name !== written.encoding.name) {
    postNotice(
      `${fileName(written.path)} was saved as UTF-8, because ${file.encoding.name} cannot hold all of its text.`,
    );
  }
  script.store.setState({ confidence: undefined });
  script.saved(text, written);
  updateTab(script.id, { title: fileName(written.path) });
  return true;
}
