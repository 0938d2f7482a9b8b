import { type BrowserWindow, dialog } from 'electron';
import type { Host, Secrets } from '../../main/gateway/host';
import type { FileChoice } from '../../shared/ipc/files';
import type { HostEvent, Menu } from '../../shared/ipc/host';
import { setNativeMenus } from './native-menu';
import { systemSecrets } from './secrets';

export class DesktopHost implements Host {
  private listener: ((event: HostEvent) => void) | undefined;

  constructor(
    private readonly window: BrowserWindow,
    private target: string | undefined,
  ) {
    // The page has the last word on closing, since it knows of unsaved work. A page that is gone has none.
    window.on('close', (event) => {
      if (!this.listener) return;
      event.preventDefault();
      this.listener({ type: 'closeRequested' });
    });
  }

  open(target: string): void {
    if (this.listener) this.listener({ type: 'open', target });
    else this.target = target;
  }

  takeTarget(): string | undefined {
    const { target } = this;
    this.target = undefined;
    return target;
  }

  watch(listener: (event: HostEvent) => void, signal: AbortSignal): void {
    this.listener = listener;
    signal.addEventListener('abort', () => this.listener === listener && (this.listener = undefined));
  }

  setMenus(menus: Menu[]): void {
    setNativeMenus(menus, (action) => this.listener?.({ type: 'action', action }));
  }

  async chooseFile({ mode, title, name, filters = [] }: FileChoice): Promise<string | null> {
    const options = { title, defaultPath: name, filters: [...filters, { name: 'All files', extensions: ['*'] }] };
    if (mode === 'save') {
      const properties = ['showOverwriteConfirmation' as const, 'createDirectory' as const];
      return (await dialog.showSaveDialog(this.window, { ...options, properties })).filePath || null;
    }
    const { filePaths } = await dialog.showOpenDialog(
      this.window,
      mode === 'folder'
        ? { title, properties: ['openDirectory', 'createDirectory'] }
        : { ...options, properties: ['openFile'] },
    );
    return filePaths[0] ?? null;
  }

  printToPdf(): Promise<Uint8Array> {
    return this.window.webContents.printToPDF({ printBackground: true });
  }

  closeWindow(): void {
    this.window.destroy();
  }

  secrets(): Secrets | undefined {
    return systemSecrets();
  }
}
