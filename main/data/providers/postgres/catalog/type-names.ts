import pg from 'pg';
import type { Column } from '../../../../../shared/values/value';
import type { Field, TextRow } from '../connecting/protocol';
import type { ServerSession } from '../connecting/session';
import { OID, describeResultColumn } from '../sql/types';

/** A table's own row type is left until a result has one, since there can be thousands. */
const TYPES = `SELECT t.oid, pg_catalog.format_type(t.oid, NULL), t.typname
  FROM pg_catalog.pg_type t LEFT JOIN pg_catalog.pg_type element ON element.oid = t.typelem
  WHERE t.typrelid = 0 AND coalesce(element.typrelid, 0) = 0 OR t.oid = ANY ($1::oid[])`;
/** For a role that may not read pg_type. */
const TYPES_BY_NUMBER = `SELECT number, name, name
  FROM (SELECT pg_catalog.generate_series(1, 9999)::oid UNION ALL SELECT pg_catalog.unnest($1::oid[])) numbers(number),
  pg_catalog.format_type(number, NULL) name WHERE name <> '???'`;
const NOT_PERMITTED = '42501';

/** The names of a session's types, which results and parameters know only by number. */
export class TypeNames {
  /** By both names, such as `int4` and `integer`. A user's type can be dropped, so its number is never sent. */
  readonly builtIn = new Map<string, number>();
  private readonly names = new Map<number, string>();
  private readonly unnamed = new Set<number>();
  private isStale = true;

  constructor(private readonly session: ServerSession) {}

  describe({ name, dataTypeID: oid, dataTypeModifier }: Field): Column {
    if (!this.names.has(oid)) this.unnamed.add(oid);
    const column = describeResultColumn(name, this.names.get(oid) ?? '', oid, dataTypeModifier);
    return oid === OID.money ? { ...column, scale: this.session.facts.moneyScale } : column;
  }

  /** Called at the start, and after each statement with its command tag. */
  async catchUp(tag: string = ''): Promise<void> {
    this.isStale ||= /^(CREATE|ALTER) (TYPE|EXTENSION)/.test(tag);
    if (this.session.wire.status !== 'idle' || !(this.isStale || this.unnamed.size > 0)) return;
    const rows = await this.read([`{${[...this.unnamed].join(',')}}`]);
    this.unnamed.clear();
    this.isStale = false;
    for (const [number, name, shortName] of rows) {
      const oid = Number(number);
      this.names.set(oid, String(name));
      // `char` in SQL means `character`; the type of that short name holds one byte.
      const names = shortName === 'char' ? [name] : [name, shortName];
      if (oid < OID.firstUserDefined) for (const known of names) this.builtIn.set(String(known), oid);
    }
  }

  private read(wanted: string[]): Promise<TextRow[]> {
    return this.session.rows(TYPES, wanted).catch((error: unknown) => {
      if (!(error instanceof pg.DatabaseError) || error.code !== NOT_PERMITTED) throw error;
      return this.session.rows(TYPES_BY_NUMBER, wanted);
    });
  }
}
