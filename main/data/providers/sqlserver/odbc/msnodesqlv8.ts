import { createRequire } from 'node:module';

/** The part of msnodesqlv8 that is used. */
export interface OdbcPackage {
  open(
    options: { conn_str: string; conn_timeout: number },
    done: (error: OdbcError | OdbcError[] | null | undefined, connection: OdbcConnection) => void,
  ): void;
}

export interface OdbcConnection {
  setUseBigIntAsNative(isNative: boolean): void;
  queryRaw(text: string): OdbcQuery;
  close(done: () => void): void;
}

export interface OdbcQuery {
  on(event: 'meta', listener: (columns: OdbcColumn[]) => void): void;
  on(event: 'column', listener: (ordinal: number, value: unknown) => void): void;
  on(event: 'rowcount', listener: (count: number) => void): void;
  on(event: 'info' | 'error', listener: (message: OdbcError) => void): void;
  on(event: 'free', listener: () => void): void;
  pauseQuery(): void;
  resumeQuery(): void;
  /** Works only on a paused query. */
  cancelQuery(done: () => void): void;
}

export interface OdbcColumn {
  name: string;
  sqlType: string;
  /** In characters or digits, and 0 for `max`. There is no scale. */
  size: number;
  nullable: boolean;
}

export interface OdbcError {
  message: string;
  /** Spelled both ways by the package. */
  sqlstate?: string;
  sqlState?: string;
  code?: number;
  severity?: number;
  procName?: string;
  lineNumber?: number;
}

export function sqlStateOf({ sqlstate, sqlState }: OdbcError): string {
  return sqlstate ?? sqlState ?? '';
}

/** Without the names of the layers that it came through. */
export function plainMessage({ message }: OdbcError): string {
  return message.replace(/^(\[[^\]]*\])+/, '');
}

/** It is no dependency, so it may well be missing. */
export function loadOdbcPackage(): OdbcPackage | undefined {
  try {
    return createRequire(import.meta.url)('msnodesqlv8') as OdbcPackage;
  } catch {
    return undefined;
  }
}
