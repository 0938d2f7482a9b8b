import mssql from 'mssql';
import type { Connection } from 'tedious';
import { RowglassError } from '../../../../../shared/errors';
import { BABELFISH } from '../sql/babelfish';
import { readAddress } from './address';
import { configuration, connectMilliseconds } from './configuration';
import { type NtlmMessages, readExactly, supplyNtlm } from './driver-hooks';
import { type ServerMessage, openingError } from './errors';
import { DEFAULT_MAX_POOL_SIZE } from './target';

/** A logged-in connection, on loan. */
export interface Lease {
  connection: Connection;
  state: ServerState;
  /** Absent without pooling. A connection that was closed is dropped from the pool. */
  giveBack?(): void;
}

/** What the server has said of one connection. */
export interface ServerState {
  firstDatabase?: string;
  database?: string;
  isBabelfish: boolean;
  checked: boolean;
}

/** What mssql's pool has beyond its declarations. */
interface DriverPool {
  connect(): Promise<unknown>;
  acquire(requester: object): Promise<Connection>;
  release(connection: Connection): void;
  on(event: 'error', listener: () => void): void;
  /** One connection, where `connect` would log in twice. */
  _poolCreate(): Promise<Connection>;
  pool?: { interval?: NodeJS.Timeout | null };
}

const states = new WeakMap<Connection, ServerState>();

class Pool {
  private readonly driver: DriverPool;
  private readonly minimum: number;
  private readonly maximum: number;
  private ready: Promise<unknown> | undefined;
  private borrowed = 0;
  private refusals: ServerMessage[] = [];

  constructor(
    private readonly settings: Record<string, string>,
    private readonly ownAccount: (() => NtlmMessages) | undefined,
  ) {
    this.minimum = Number(settings.minPoolSize ?? 0);
    this.maximum = Number(settings.maxPoolSize ?? DEFAULT_MAX_POOL_SIZE);
    const wait = connectMilliseconds(settings);
    this.driver = new mssql.ConnectionPool({
      ...configuration(settings),
      pool: { min: this.minimum, max: this.maximum, acquireTimeoutMillis: wait, createTimeoutMillis: wait },
      beforeConnect: (connection) => this.watch(connection as unknown as Connection),
    }) as unknown as DriverPool;
    // Whoever uses a broken connection next is told.
    this.driver.on('error', () => undefined);
  }

  async lend(): Promise<Lease> {
    const isPooled = this.settings.pooling !== 'false';
    try {
      const connection = await (isPooled ? this.acquire() : this.driver._poolCreate());
      const state = states.get(connection) ?? { isBabelfish: false, checked: false };
      state.firstDatabase ??= state.database;
      return { connection, state, giveBack: isPooled ? () => this.release(connection) : undefined };
    } catch (error) {
      if (this.borrowed < this.maximum)
        throw openingError(error, this.refusals, readAddress(this.settings.server ?? ''), this.settings);
      throw new RowglassError(
        'timedOut',
        `All ${this.maximum} pooled connections stayed in use. Close one, or raise Max Pool Size.`,
      );
    }
  }

  private async acquire(): Promise<Connection> {
    await (this.ready ??= this.fill().catch((error: unknown) => {
      this.ready = undefined;
      throw error;
    }));
    return this.take();
  }

  /** mssql keeps a minimum of connections, but does not open them. */
  private async fill(): Promise<void> {
    await this.driver.connect();
    const taken = await Promise.allSettled(Array.from({ length: this.minimum }, () => this.take()));
    for (const result of taken) if (result.status === 'fulfilled') this.release(result.value);
  }

  private async take(): Promise<Connection> {
    // The check of an idle connection needs an answer, which nothing else may be keeping the program alive for.
    const keepAlive = setInterval(() => undefined, 60_000);
    try {
      const connection = await this.driver.acquire(this);
      this.borrowed++;
      connection.socket?.ref();
      return connection;
    } finally {
      clearInterval(keepAlive);
      this.driver.pool?.interval?.unref();
    }
  }

  /** An idle pool does not keep a program from ending. */
  private release(connection: Connection): void {
    this.borrowed--;
    connection.socket?.unref();
    this.driver.release(connection);
  }

  private watch(connection: Connection): void {
    const state: ServerState = { isBabelfish: false, checked: false };
    states.set(connection, state);
    readExactly(connection);
    if (this.ownAccount) supplyNtlm(connection, this.ownAccount);
    const refusals: ServerMessage[] = (this.refusals = []);
    const refuse = (message: ServerMessage): number => refusals.push(message);
    connection.on('errorMessage', refuse);
    connection.once('connect', () => connection.removeListener('errorMessage', refuse));
    connection.on('databaseChange', (name) => (state.database = name));
    connection.once('infoMessage', ({ serverName }) => (state.isBabelfish = serverName === BABELFISH));
  }
}

const pools = new Map<string, Pool>();

/** Targets with equal settings share a pool. */
export function lendConnection(settings: Record<string, string>, ownAccount?: () => NtlmMessages): Promise<Lease> {
  if (settings.pooling === 'false') return new Pool(settings, ownAccount).lend();
  const key = JSON.stringify(Object.entries(settings).sort());
  const pool = pools.get(key) ?? new Pool(settings, ownAccount);
  pools.set(key, pool);
  return pool.lend();
}
