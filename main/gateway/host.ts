import type { FileChoice } from '../../shared/ipc/files';
import type { HostEvent, Menu } from '../../shared/ipc/host';

/** The system's password store. */
export interface Secrets {
  encrypt(text: string): Uint8Array;
  decrypt(bytes: Uint8Array): string;
}

/** What differs between the desktop window and the browser host. The browser host lacks the optional parts. */
export interface Host {
  /** The database given on the command line, for the first page that asks. */
  takeTarget(): string | undefined;
  /** Calls `listener` until the signal fires. */
  watch?(listener: (event: HostEvent) => void, signal: AbortSignal): void;
  setMenus?(menus: Menu[]): void;
  chooseFile?(choice: FileChoice): Promise<string | null>;
  printToPdf?(): Promise<Uint8Array>;
  closeWindow?(): void;
  /** Gives nothing where the system has no real store. */
  secrets?(): Secrets | undefined;
}
