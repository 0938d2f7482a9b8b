import { BrowserWindow, dialog, nativeTheme } from 'electron';
import { Gateway } from '../../main/gateway/gateway';
import { builtFile } from '../../main/storage/built-files';
import { CHANNEL } from './channel';
import { DesktopHost } from './desktop-host';
import { PAGE_URL } from './security';

export interface MainWindow {
  /** Brings the window forward, with a database if one is given. */
  show(target: string | undefined): void;
  /** Resolves when the window and all that it opened are closed. */
  closed: Promise<void>;
}

export function openMainWindow(target: string | undefined): MainWindow {
  const window = new BrowserWindow({
    width: 1280,
    height: 800,
    minWidth: 720,
    minHeight: 480,
    title: 'Rowglass',
    icon: builtFile('icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#202020' : '#f3f3f3',
    webPreferences: {
      preload: builtFile('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  const contents = window.webContents;
  const host = new DesktopHost(window, target);
  const createGateway = (): Gateway =>
    new Gateway(host, (message) => contents.isDestroyed() || contents.send(CHANNEL, message));
  let gateway = createGateway();
  // What a page opened ends with that page.
  const renewGateway = (): void => {
    void gateway.close();
    gateway = createGateway();
  };
  contents.ipc.on(CHANNEL, ({ senderFrame }, message: unknown) => {
    if (senderFrame === contents.mainFrame && senderFrame.url === PAGE_URL) gateway.receive(message);
  });
  contents.on('did-navigate', renewGateway);
  contents.on('render-process-gone', (_event, { reason }) => {
    renewGateway();
    const message = `The window stopped working (${reason}). It will reload with your tabs; open transactions were rolled back.`;
    void dialog
      .showMessageBox(window, { type: 'error', message })
      .then(() => contents.isDestroyed() || contents.reload());
  });
  void window.loadURL(PAGE_URL);
  return {
    show(another) {
      if (window.isMinimized()) window.restore();
      window.focus();
      if (another) host.open(another);
    },
    closed: new Promise<void>((resolve) => window.on('closed', resolve)).then(() => gateway.close()),
  };
}
