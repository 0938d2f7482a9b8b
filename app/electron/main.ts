import '../../main/runtime';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Menu, app } from 'electron';
import { startBackEnd, stopBackEnd } from '../../main/gateway/lifetime';
import { homeFolder } from '../../main/storage/home';
import { type MainWindow, openMainWindow } from './main-window';
import { lockDownApp, lockDownSession } from './security';

/** A file's path is made absolute, since it may be handed to an instance that runs in another folder. */
function targetArgument(): string | undefined {
  const given = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
  const target = given[process.defaultApp ? 1 : 0];
  return target && existsSync(target) ? resolve(target) : target;
}

async function run(): Promise<void> {
  let target = targetArgument();
  let window: MainWindow | undefined = undefined;
  const open = (another: string | undefined): void =>
    window ? window.show(another) : void (target = another ?? target);
  app.setPath('userData', join(homeFolder(), 'Electron'));
  if (!app.requestSingleInstanceLock({ target })) return;
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { target?: string }).target));
  app.on('open-file', (_event, path) => open(path));
  // The default is to quit at once, before the connections have closed.
  app.on('window-all-closed', () => undefined);
  Menu.setApplicationMenu(null);
  lockDownApp();
  startBackEnd();
  await app.whenReady();
  lockDownSession();
  window = openMainWindow(target);
  await window.closed;
  await stopBackEnd();
}

void run().then(() => app.quit());
