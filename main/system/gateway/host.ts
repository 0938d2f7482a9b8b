import type { FileChoice } from '../../../shared/ipc/files';
import type { HostEvent, Menu } from '../../../shared/ipc/host';
import type { Preferences } from '../../../shared/ipc/settings';

/** The system's password store. */
export interface Secrets {
  /** Both may wait for the user to unlock the store, and fail if that is refused. */
  encrypt(text: string): Promise<Uint8Array>;
  decrypt(bytes: Uint8Array): Promise<string>;
}

/** What differs between the desktop window and the browser host. The browser host lacks the optional parts. */
export interface Host {
  /** The database given on the command line, for the first page that asks. */
  takeTarget(): string | undefined;
  /** Calls `listener` until the signal fires. */
  watch?(listener: (event: HostEvent) => void, signal: AbortSignal): void;
  setMenus?(menus: Menu[]): void;
  /** For the title bar, the menus and the system's dialogs. */
  setTheme?(theme: Preferences['theme']): void;
  chooseFile?(choice: FileChoice): Promise<string | null>;
  printToPdf?(): Promise<Uint8Array>;
  closeWindow?(): void;
  /** Gives nothing where the system has no real store. */
  secrets?(): Secrets | undefined;
}
