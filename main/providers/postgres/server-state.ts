import type { Column } from '../../../shared/values/value';
import type { Target } from '../target';
import type { Settings } from './keywords';
import { OID, describeResultColumn } from './types';
import type { Field, Wire } from './wire';

/** Values are read from text, so these must hold whatever the server's or a script's own settings are. */
const REQUIRED = { client_encoding: 'UTF8', DateStyle: 'ISO', standard_conforming_strings: 'on' };
/** Rows without a key are paged by position, which needs every scan to give them in the same order. */
const FOR_BROWSING = { synchronize_seqscans: 'off', max_parallel_workers_per_gather: '0', jit: 'off' };

/** A table's own row type is left until a result has one, since there can be thousands. */
const TYPES = `SELECT t.oid, pg_catalog.format_type(t.oid, NULL), t.typname
  FROM pg_catalog.pg_type t LEFT JOIN pg_catalog.pg_type element ON element.oid = t.typelem
  WHERE t.typrelid = 0 AND coalesce(element.typrelid, 0) = 0 OR t.oid = ANY ($1::oid[])`;

/** Keeps a session's settings as the driver needs them, and knows the names of its types. */
export class ServerState {
  /** By both names, such as `int4` and `integer`. A user's type can be dropped, so its number is never sent. */
  readonly builtInTypes = new Map<string, number>();
  database = '';
  private readonly typeNames = new Map<number, string>();
  private readonly unnamedTypes = new Set<number>();
  private typesChanged = false;
  private moneyScale = 2;

  constructor(private readonly wire: Wire) {}

  async start({ settings, browsing }: Target): Promise<void> {
    const { searchPath, timeZone }: Settings = settings;
    await this.set({
      ...REQUIRED,
      extra_float_digits: '3',
      ...(browsing && FOR_BROWSING),
      ...(searchPath && { search_path: searchPath }),
      ...(timeZone && { TimeZone: timeZone }),
    });
    // Ends a statement whose client has died. Servers on Windows or before version 14 refuse it.
    await this.set({ client_connection_check_interval: '1000' }).catch(() => undefined);
    const [facts = []] = await this.wire.rows('SELECT current_database(), scale(0::money::numeric)');
    this.database = String(facts[0]);
    this.moneyScale = Number(facts[1]);
    await this.loadTypes();
  }

  describe({ name, dataTypeID: oid, dataTypeModifier }: Field): Column {
    if (!this.typeNames.has(oid)) this.unnamedTypes.add(oid);
    const column = describeResultColumn(name, this.typeNames.get(oid) ?? '', oid, dataTypeModifier);
    return oid === OID.money ? { ...column, scale: this.moneyScale } : column;
  }

  /** Called after each statement with its command tag. Gives the settings that had to be put back. */
  async catchUp(tag: string): Promise<string[]> {
    const { reported, status } = this.wire;
    const changed = Object.entries(REQUIRED).filter(
      ([name, value]) => !(reported.get(name) ?? value).startsWith(value),
    );
    // Not a query, which would keep a new transaction from setting its isolation level.
    for (const [name, value] of changed) await this.wire.run({ text: `SET ${name} = '${value}'` });
    this.typesChanged ||= /^(CREATE|ALTER) (TYPE|EXTENSION)/.test(tag);
    if (status === 'idle' && (this.typesChanged || this.unnamedTypes.size > 0)) await this.loadTypes();
    return changed.map(([name]) => name);
  }

  private async set(settings: Record<string, string>): Promise<void> {
    const calls = Object.keys(settings).map((name, index) => `pg_catalog.set_config('${name}', $${index + 1}, false)`);
    await this.wire.rows(`SELECT ${calls.join(', ')}`, Object.values(settings));
  }

  private async loadTypes(): Promise<void> {
    const rows = await this.wire.rows(TYPES, [`{${[...this.unnamedTypes].join(',')}}`]);
    this.unnamedTypes.clear();
    this.typesChanged = false;
    for (const [number, name, shortName] of rows) {
      const oid = Number(number);
      this.typeNames.set(oid, String(name));
      // `char` in SQL means `character`; the type of that short name holds one byte.
      const names = shortName === 'char' ? [name] : [name, shortName];
      if (oid < OID.firstUserDefined) for (const known of names) this.builtInTypes.set(String(known), oid);
    }
  }
}
