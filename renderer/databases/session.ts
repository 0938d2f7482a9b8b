import { create } from 'zustand';
import { messageOf } from '../../shared/errors';
import type { HostEvent, Startup } from '../../shared/ipc/host';
import type { Preferences } from '../../shared/ipc/settings';
import { isDialogOpen } from '../controls/dialog';
import { attempt, showError } from '../controls/message-box';
import { withProgress } from '../controls/progress-dialog';
import { pathOfFile } from '../files/path-of-file';
import { call } from '../ipc/call';
import { isDesktop } from '../ipc/transport';
import { runAction } from '../shell/actions';
import { confirmClose, windowHasWorkAtRisk } from '../shell/closing';
import { postNotice } from '../shell/notices';
import { changePreferences, loadPreferences } from '../shell/preferences';
import { activateTab, useWorkspace } from '../shell/workspace';
import { openTable } from '../tables/open-table';
import type { Database } from './database';
import { knownAs, openDatabase, openSample } from './opening';

type Session = NonNullable<Preferences['session']>;

const SAVE_DELAY_MILLISECONDS = 300;

export const useStartup = create<Partial<Startup> & { isOver?: boolean }>(() => ({}));

/** Databases of the last session that are not open again. Their tabs, which may hold unsaved text, wait for them. */
let dormant: Session = [];
let saving: number | undefined;
let savedText = '';

async function saveSession(): Promise<void> {
  clearTimeout(saving);
  saving = undefined;
  const { databases, tabs, activeTabId } = useWorkspace.getState();
  const open = databases.map((database) => ({
    ...knownAs(database),
    tabs: tabs
      .filter((tab) => tab.database === database)
      .map(({ id, kind, title, state }) => ({ id, kind, title, state })),
  }));
  const text = JSON.stringify({ session: [...open, ...dormant], activeTab: activeTabId });
  if (text === savedText) return;
  savedText = text;
  await changePreferences(JSON.parse(text));
}

function wakeTabs(databases: Database[]): void {
  for (const database of databases) {
    const stored = dormant.find(
      ({ target, readOnly }) => target === database.info.target && readOnly === database.info.readOnly,
    );
    if (!stored) continue;
    dormant = dormant.filter((other) => other !== stored);
    useWorkspace.setState(({ tabs }) => ({ tabs: [...tabs, ...stored.tabs.map((tab) => ({ ...tab, database }))] }));
    if (!useWorkspace.getState().activeTabId) activateTab(stored.tabs[0]?.id);
  }
}

async function reopen(known: Session[number]): Promise<void> {
  try {
    await openDatabase({ target: known.target, readOnly: known.readOnly }, { remember: false });
  } catch (error) {
    postNotice(`${known.title} could not be opened again. ${messageOf(error)}`);
  }
}

async function showSample(): Promise<void> {
  const sample = await openSample();
  if (sample) openTable(sample, { schema: '', name: 'Orders', kind: 'table' });
}

async function restore(): Promise<void> {
  const [startup, { session, activeTab }] = await Promise.all([call('host.start', undefined), loadPreferences()]);
  const { target } = startup;
  useStartup.setState(startup);
  dormant = session ?? [];
  useWorkspace.subscribe(({ databases }, before) => {
    if (databases !== before.databases) wakeTabs(databases);
    saving ??= window.setTimeout(() => void saveSession(), SAVE_DELAY_MILLISECONDS);
  });
  // With a database to open, the others of last time stay closed.
  if (target)
    await openDatabase({ target }).catch((error: unknown) => void showError(error, 'The database could not be opened'));
  else if (!session) await showSample();
  else for (const known of session.filter(({ closed }) => !closed)) await reopen(known);
  dormant = dormant.filter(({ tabs }) => tabs.length > 0).map((known) => ({ ...known, closed: true }));
  if (useWorkspace.getState().tabs.some((tab) => tab.id === activeTab)) activateTab(activeTab);
}

export async function closeWindow(): Promise<void> {
  if (!(await confirmClose())) return;
  await saveSession();
  await call('host.closeWindow', undefined);
}

function onHostEvent(event: HostEvent): void {
  if (event.type === 'notice') postNotice(event.message);
  else if (event.type === 'open') attempt(() => openDatabase({ target: event.target }));
  else if (event.type === 'closeRequested') attempt(closeWindow);
  else if (event.type === 'rebuilt') location.reload();
  else if (!isDialogOpen()) runAction(event.action);
}

/** A drop that no cell or picture box has claimed is a database. A browser hands over a copy, so that is read-only. */
function onDrop(event: DragEvent): void {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (event.defaultPrevented || files.length === 0) return;
  event.preventDefault();
  attempt(async () => {
    for (const file of files) {
      const { path, isCopy } = await withProgress(`Reading ${file.name}`, ({ signal }) => pathOfFile(file, signal));
      await openDatabase({ target: path, readOnly: isCopy }, { remember: !isCopy });
    }
  });
}

/** Opens what was asked for or was open last, and from then on keeps that on disk and answers the host. */
export function startSession(): void {
  call('host.watch', undefined, { onUpdate: onHostEvent }).catch((error: unknown) => postNotice(messageOf(error)));
  window.addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  window.addEventListener('drop', onDrop);
  window.addEventListener('beforeunload', (event) => {
    if (saving !== undefined) void saveSession();
    if (!isDesktop && windowHasWorkAtRisk()) event.preventDefault();
  });
  attempt(() => restore().finally(() => useStartup.setState({ isOver: true })));
}
