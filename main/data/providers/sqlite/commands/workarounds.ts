import type { Database } from 'better-sqlite3';
import { RowglassError } from '../../../../../shared/errors';
import { effectsOf } from '../../../../../shared/sql/effects';
import { unquoted } from '../../../../../shared/sql/names';
import { isWord } from '../../../../../shared/sql/statements';
import { collationRemark, missingCollations, namesIn, reachedFrom, replaceTokens, tokensOf } from '../sql/schema-text';
import { syntax } from '../sql/syntax';
import { mendSchema, refusedString, withSingleQuotes } from './quoted-strings';
import { StandIns, isMissingCollation } from './stand-ins';
import {
  type Redefinition,
  type StoredObject,
  announceSchemaChange,
  beginStep,
  readSchema,
  redefine,
  reloadSchema,
  unlockSchema,
} from './stored-schema';

/** How to run a statement that would fail as it stands. */
export interface Workaround {
  text: string;
  /** Called when the statement has succeeded. May give a remark for the user. */
  finish?(): string | undefined;
  /** Always called last. */
  end?(): void;
}

const WRITABLE_SCHEMA = /^PRAGMA\s+(?:\w+\s*\.\s*)?writable_schema\s*[=(]\s*['"]?(\w+)/i;
const SCHEMA_WRITE =
  /^(?:(?:(?:INSERT|UPDATE)(?:\s+OR\s+\w+)?|REPLACE|DELETE)\s+(?:INTO\s+|FROM\s+)?(?:["'`[]?main["'`\]]?\.)?["'`[]?sqlite_(?:master|schema)["'`\]]?\s*(?:\(|(?:SET|VALUES|SELECT|WHERE)\b|$)|CREATE\s+TABLE\s+(?:IF\s+NOT\s+EXISTS\s+)?["'`[]?sqlite_)/i;

/** Stand-ins would mislead a write, and a check of the tables themselves. */
function onlyReads(text: string): boolean {
  const tokens = tokensOf(text);
  if (isWord(tokens[0], 'PRAGMA')) return tokens.some((token) => isWord(token, 'TABLE_INFO', 'TABLE_XINFO'));
  return !effectsOf({ tokens }, syntax).write && !tokens.some((token) => /^pragma_\w+_check$/i.test(token.text));
}

/** Lets one connection run what the sqlite3 shell runs and our stricter build of SQLite refuses. */
export class Workarounds {
  private readonly standIns: StandIns;
  private known: { schema: string; mended: Map<bigint, string> } | undefined;
  private isSchemaWritable = false;
  private isSchemaWritten = false;

  constructor(private readonly database: Database) {
    this.standIns = new StandIns(database);
  }

  /**
   * A dump adds a virtual table by writing to `sqlite_schema`. SQLite's defences make it ignore the pragma that allows
   * this, and they are lifted for those writes alone: no trigger of the file's can run during one.
   */
  before(text: string): Workaround | undefined {
    const setting = WRITABLE_SCHEMA.exec(text)?.[1];
    if (setting !== undefined) {
      this.isSchemaWritable = /^(on|yes|true|[1-9]\d*)$/i.test(setting);
      if (this.isSchemaWritable || !this.isSchemaWritten) return undefined;
      this.isSchemaWritten = false;
      reloadSchema(this.database);
      announceSchemaChange(this.database);
    }
    if (!this.isSchemaWritable || !SCHEMA_WRITE.test(text)) return undefined;
    return { text, end: unlockSchema(this.database), finish: () => void (this.isSchemaWritten = true) };
  }

  /** `values` are the statement's parameters, which may name a view to a pragma. */
  after(error: unknown, text: string, values: unknown[]): Workaround | undefined {
    const lacksCollation = isMissingCollation(error);
    if (!lacksCollation && refusedString(error) === undefined) return undefined;
    const schema = readSchema(this.database);
    if (onlyReads(text)) return this.forRead(text, values, schema);
    if (lacksCollation) throw collationRefusal(error, text, schema);
    if (/^CREATE\s+(?:TEMP\w*\s+|UNIQUE\s+)?(?:TABLE|INDEX)\b/i.test(text)) {
      const mended = withSingleQuotes(text, (sql) => this.database.prepare(sql));
      if (mended !== text)
        return {
          text: mended,
          finish: () => 'Text in double quotes that names no column was stored in single quotes, as a string.',
        };
    }
    const mended = this.mended(schema);
    const changes = schema.flatMap((object) => {
      const to = mended.get(object.rowid);
      return to === undefined ? [] : [{ ...object, from: object.sql, to }];
    });
    if (changes.length === 0) return undefined;
    if (/^VACUUM\b/i.test(text)) throw vacuumRefusal(changes);
    return /^ALTER\b/i.test(text) ? this.forAlter(text, changes) : this.forWrite(text, changes);
  }

  private mended(schema: StoredObject[]): Map<bigint, string> {
    const text = schema.map(({ rowid, sql }) => `${rowid} ${sql}`).join('\0');
    if (this.known?.schema !== text) this.known = { schema: text, mended: mendSchema(schema) };
    return this.known.mended;
  }

  private forRead(text: string, values: unknown[], schema: StoredObject[]): Workaround {
    const reached = reachedFrom([...namesIn(text), ...values.filter((value) => typeof value === 'string')], schema);
    const foreign = schema.filter(({ sql }) => missingCollations(sql).length > 0);
    const mended = reached.some(({ type }) => type === 'view') ? this.mended(schema) : undefined;
    const objects = reached
      .filter(
        ({ type, name }) => type === 'view' || foreign.some(({ table }) => table.toLowerCase() === name.toLowerCase()),
      )
      .map((object) => (object.type === 'view' ? { ...object, sql: mended?.get(object.rowid) ?? object.sql } : object));
    // A collation that the statement names is replaced only if the file has it too. Any other may be a slip.
    const known = foreign.flatMap(({ sql }) => missingCollations(sql).map((token) => unquoted(token).toLowerCase()));
    const named = missingCollations(text).filter((token) => known.includes(unquoted(token).toLowerCase()));
    try {
      return {
        text: this.standIns.create(
          objects,
          replaceTokens(text, named, () => ' NOCASE '),
        ),
        finish: () => collationRemark([text, ...objects.map(({ sql }) => sql)]),
        end: () => this.standIns.drop(),
      };
    } catch (error) {
      this.standIns.drop();
      throw error;
    }
  }

  /**
   * SQLite keeps the schema that it has read when a change to `sqlite_schema` is rolled back. So this connection goes on
   * with the mended views and triggers, and the file with its own. Tables need none: SQLite accepts their strings on reading.
   */
  private forWrite(text: string, changes: (StoredObject & Redefinition)[]): Workaround {
    const step = beginStep(this.database);
    try {
      redefine(
        this.database,
        changes.filter(({ type }) => type === 'view' || type === 'trigger'),
      );
    } finally {
      step.undo();
    }
    return { text };
  }

  /** ALTER TABLE checks every stored definition. They are mended for it, and put back unless it has rewritten them. */
  private forAlter(text: string, changes: (StoredObject & Redefinition)[]): Workaround {
    const step = beginStep(this.database);
    const end = (): void => {
      step.undo();
      reloadSchema(this.database);
    };
    try {
      redefine(this.database, changes);
    } catch (error) {
      end();
      throw error;
    }
    const finish = (): string | undefined => {
      const rewritten = redefine(
        this.database,
        changes.map((change) => ({ ...change, from: change.to, to: change.from })),
      );
      step.keep();
      if (rewritten.length === 0) return undefined;
      return `This changed the definition of ${namesOf(rewritten)}, where strings in double quotes were given single quotes.`;
    };
    return { text, finish, end };
  }
}

function namesOf(objects: StoredObject[]): string {
  return objects.map(({ name }) => name).join(', ');
}

/** A write under another collation would put an index out of order, or choose other rows than were meant. */
function collationRefusal(error: unknown, text: string, schema: StoredObject[]): unknown {
  const tables = reachedFrom(namesIn(text), schema).map(({ name }) => name.toLowerCase());
  const own = schema.filter(({ table }) => tables.includes(table.toLowerCase()));
  const collations = new Set(own.flatMap(({ sql }) => missingCollations(sql).map(unquoted)));
  if (collations.size === 0) return error;
  const message =
    `This needs the collation ${[...collations].join(' or ')}, which only the program that made the database has. ` +
    'Without it Rowglass cannot tell which rows a change means, or keep an index or a key in order. ' +
    'Make this change in that program, or drop the index if the column has one.';
  return new RowglassError('engine', message, { code: 'SQLITE_ERROR_MISSING_COLLSEQ' });
}

function vacuumRefusal(objects: StoredObject[]): RowglassError {
  const names = namesOf(objects.filter(({ type }) => type === 'table' || type === 'index'));
  const message = `VACUUM would have to create ${names} again with strings in double quotes, which Rowglass’s SQLite refuses. Run it in the sqlite3 shell.`;
  return new RowglassError('engine', message, { code: 'SQLITE_ERROR' });
}
