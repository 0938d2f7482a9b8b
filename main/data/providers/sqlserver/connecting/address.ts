import { type RowglassError, misuse } from '../../../../../shared/errors';
import { readWholeNumber } from '../../../targets/vocabulary';

export interface Address {
  host: string;
  instance?: string;
  port?: number;
}

const LOCAL_NAMES = ['', '.', '(local)'];

export function namedPipesRefusal(): RowglassError {
  return misuse(
    'Rowglass connects over TCP, not named pipes or shared memory. Enable TCP/IP in SQL Server Configuration Manager, then use Server=host or Server=host,port.',
  );
}

/** Reads `[tcp:]host[\instance][,port]`, and `host:port` as other tools write it. */
export function readAddress(server: string): Address {
  const text = server.trim().replace(/^tcp:\s*/i, '');
  if (/^\(localdb\)/i.test(text)) {
    throw misuse(
      'LocalDB listens on a named pipe only, and Rowglass connects over TCP. Attach the database to SQL Server Express with TCP/IP enabled, and connect to that.',
    );
  }
  if (/^(np:|lpc:|\\\\)/i.test(text)) throw namedPipesRefusal();
  const [, name = text, port] = /^([^,]*),(.*)$/s.exec(text) ?? /^([^:]*|\[.*\][^:]*):([^:]*)$/s.exec(text) ?? [];
  const [, given, instance] = /^([^\s\\/;=@]*)(?:\\([^\s\\]+))?$/.exec(name.trim()) ?? [];
  if (given === undefined) throw misuse('The server name cannot be read. Write host, host\\instance or host,port.');
  return {
    host: LOCAL_NAMES.includes(given.toLowerCase()) ? 'localhost' : given.replace(/^\[(.*)\]$/, '$1'),
    // The default instance has a name too, which needs no look-up.
    ...(instance !== undefined && instance.toUpperCase() !== 'MSSQLSERVER' && { instance }),
    ...(port !== undefined && { port: readWholeNumber('The port', port, 1, 65535) }),
  };
}

export function addressText({ host, instance, port }: Address): string {
  return `${host}${instance ? `\\${instance}` : ''}${port ? `,${port}` : ''}`;
}
