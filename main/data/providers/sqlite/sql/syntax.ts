import { type Syntax, phrases } from '../../../../../shared/sql/syntax';
import { standardSyntax, standardWords } from '../../../seam/standard-syntax';

/** Those that describe, or set something for the connection alone. Others, such as `user_version`, can write. */
const HARMLESS_PRAGMAS = phrases(`BUSY_TIMEOUT CACHE_SIZE CASE_SENSITIVE_LIKE COLLATION_LIST COMPILE_OPTIONS
  DATABASE_LIST FOREIGN_KEY_CHECK FOREIGN_KEY_LIST FOREIGN_KEYS FREELIST_COUNT FUNCTION_LIST INDEX_INFO INDEX_LIST
  INDEX_XINFO INTEGRITY_CHECK LEGACY_ALTER_TABLE PAGE_COUNT QUICK_CHECK RECURSIVE_TRIGGERS SYNCHRONOUS TABLE_INFO
  TABLE_LIST TABLE_XINFO TEMP_STORE`);

export const syntax: Syntax = {
  ...standardSyntax,
  // The highlighter's list of built-in words is the commands of the sqlite3 shell, which are no SQL.
  editor: { highlighting: 'SQLite', formatting: 'sqlite', hasNoBuiltIns: true },
  nameQuotes: '"[`',
  parameterPrefixes: '@:$',
  // The driver does by itself what these ask for.
  ignoredDotCommands: String.raw`(?<![^\n])\.dbconfig +(?:defensive|dqs_ddl|dqs_dml) +\w+`,
  bodies: { objects: ['TRIGGER'], opener: 'BEGIN', nest: false },
  words: {
    ...standardWords,
    harmless: [...phrases('SELECT WITH VALUES ATTACH DETACH'), ...HARMLESS_PRAGMAS.map((name) => `PRAGMA ${name}`)],
    changes: phrases('INSERT UPDATE DELETE REPLACE+INTO'),
    calls: [],
    // A pragma acts while it is being explained.
    explain: { word: 'EXPLAIN', unless: ['PRAGMA'] },
    commit: phrases('COMMIT END'),
    ignoredInTransaction: ['PRAGMA FOREIGN_KEYS'],
  },
};
