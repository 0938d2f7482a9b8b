/** A whole provider: standard SQL, no writing and no plans. SQLite stands in for its engine, and takes only standard SQL. */
import Database from 'better-sqlite3';
import { RowBatch } from '../../main/data/seam/row-batch';
import { standardCatalog, standardDialect, standardProvider } from '../../main/data/seam/standard';

const TYPES = { INTEGER: 'integer', VARCHAR: 'text', FLOAT: 'float', BLOB: 'binary' };

/** What the session tells its catalog, which has no SQL for it. */
const METADATA = {
  tables: "SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY name",
  columns: 'SELECT name, type, pk FROM pragma_table_info(@table)',
  keys: 'SELECT s.name, k."from", k."table", k."to" FROM sqlite_schema s, pragma_foreign_key_list(s.name) k',
};

/** Version 2 of the engine writes names in brackets, and each version refuses the other's way. */
function fromStandard(sql, version) {
  const foreign =
    /\b(LIMIT|TOP|PRAGMA|substr|ILIKE|concat_ws)\b/i.exec(sql) ?? (version === '2' ? /"/ : /\[\w/).exec(sql);
  if (foreign) throw new Error(`Syntax error at ${foreign[0]}`);
  return sql
    .replace(/OFFSET (\S+) ROWS FETCH NEXT (\S+) ROWS ONLY/g, 'LIMIT $2 OFFSET $1')
    .replace(/FETCH FIRST 1 ROWS ONLY/g, 'LIMIT 1')
    .replace(/SUBSTRING\((.+?) FROM (.+?) FOR /g, 'substr($1, $2, ')
    .replace(/CHAR_LENGTH/g, 'length');
}

const columnOf = (name, dataType) => ({ name, dataType: dataType ?? '', valueType: TYPES[dataType] ?? 'any' });

async function open({ settings }) {
  const database = new Database(settings.path).defaultSafeIntegers();
  const version = String(database.pragma('user_version', { simple: true }));
  function eventsOf({ text, kind, parameters }) {
    try {
      const statement = database.prepare(kind === 'metadata' ? METADATA[text] : fromStandard(text, version)).raw();
      const rows = statement.all(Object.fromEntries(parameters.map(({ name, value }) => [name, value])));
      return [
        { type: 'columns', columns: statement.columns().map(({ name, type }) => columnOf(name, type)) },
        ...(rows.length > 0 ? [{ type: 'rows', batch: RowBatch.of(rows) }] : []),
        { type: 'done', rowsAffected: -1 },
      ];
    } catch (error) {
      return [{ type: 'error', error: { kind: 'engine', message: error.message } }];
    }
  }
  return {
    server: { version },
    execute: (request) => ({
      next: async () => [...eventsOf(request), { type: 'end', inTransaction: false }],
      cancel: () => undefined,
    }),
    close: async () => void database.close(),
    abort: () => void database.close(),
  };
}

const named = (name) => ({ schema: '', name });

export const provider = {
  ...standardProvider,
  id: 'standard',
  name: 'Standard',
  targets: {
    claims: (source) => source.form === 'file' && source.path.endsWith('.standard') && 'telling',
    read: ({ path }) => ({ provider: 'standard', title: 'Shop', location: path, readOnly: false, settings: { path } }),
  },
  catalog: {
    ...standardCatalog,
    objects: async (query) =>
      (await query('tables', {}, 'metadata')).map(([name]) => ({ ...named(name), kind: 'table' })),
    async table(query, { name }) {
      const rows = await query('columns', { table: name }, 'metadata');
      if (rows.length === 0) return undefined;
      const columns = rows.map(([column, type]) => columnOf(column, type));
      const rowKey = columns.filter((_, ordinal) => rows[ordinal][2]);
      return { ...named(name), kind: 'table', columns, primaryKey: rowKey.map((key) => key.name), rowKey, indexes: [] };
    },
    relations: async (query) =>
      (await query('keys', {}, 'metadata')).map(([child, from, parent, to]) => ({
        name: `${child} of ${parent}`,
        child: named(child),
        childColumns: [from],
        parent: named(parent),
        parentColumns: [to],
      })),
  },
  forServer: ({ version }) =>
    version === '2'
      ? {
          dialect: { ...standardDialect, quote: (name) => `[${name}]` },
          syntax: { ...standardProvider.syntax, nameQuotes: '[' },
        }
      : {},
  loadDriver: async () => ({ open }),
};
