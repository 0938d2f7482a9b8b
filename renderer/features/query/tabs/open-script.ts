import { misuse } from '../../../../shared/errors';
import { withProgress } from '../../../base/controls/progress-dialog';
import { chooseFile } from '../../../base/files/choose-file';
import { pathOfFile } from '../../../base/files/path-of-file';
import { call } from '../../../base/ipc/call';
import type { Database } from '../../../workspace/shell/database';
import { activateTab, useWorkspace } from '../../../workspace/shell/workspace';
import { openQuery, scriptOf } from './open-tabs';
import { SCRIPT_FILTERS, fileName } from './save-script';

async function openPath(database: Database, path: string): Promise<void> {
  const known = useWorkspace
    .getState()
    .tabs.find((tab) => tab.database === database && scriptOf(tab.id)?.state.file?.path === path);
  if (known) return activateTab(known.id);
  const file = await call('script.read', { path });
  scriptOf(openQuery(database, {}, fileName(path)).id)?.loaded(file);
}

export async function chooseScript(database: Database): Promise<void> {
  const path = await chooseFile({ mode: 'open', title: 'Open a script', filters: SCRIPT_FILTERS });
  if (path) await openPath(database, path);
}

/** A browser hands over a copy, so its text opens as a new script. */
export async function openDroppedScript(database: Database, file: File): Promise<void> {
  const { path, isCopy } = await withProgress(`Reading ${file.name}`, ({ signal }) => pathOfFile(file, signal));
  if (!isCopy) return openPath(database, path);
  const { text, confidence } = await call('script.read', { path });
  if (confidence === 'doubtful')
    throw misuse(`${file.name} is not Unicode. Open it from the File menu, which lets you choose its code page.`);
  openQuery(database, { text });
}
