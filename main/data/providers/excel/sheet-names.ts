import { tokenize } from '../../../../shared/sql/tokens';
import { sqlite } from '../sqlite';

const BEFORE_TABLES = /^(from|join|into|update)$/i;
const BEFORE_COLUMNS = /^(select|on|using|where|by|having|set)$/i;
/** Rowglass's own SQL has double quotes, so a sheet whose name really ends in `$` is safe. */
const SHEET = /^([[`])(?:'(.+)\$'|(.+)\$)([\]`])$/s;

/** Jet calls a sheet `[Orders$]` or `['Order lines$']`. A column called `[Price$]` keeps its name. */
export function withoutSheetMarks(sql: string): string {
  if (!sql.includes('$')) return sql;
  let translated = '';
  let copied = 0;
  let isAmongTables = false;
  for (const { kind, text, start, end } of tokenize(sql, sqlite.syntax)) {
    if (kind === 'word') isAmongTables = BEFORE_TABLES.test(text) || (isAmongTables && !BEFORE_COLUMNS.test(text));
    if (kind !== 'name' || !(isAmongTables || sql[end] === '.')) continue;
    translated += sql.slice(copied, start) + text.replace(SHEET, '$1$2$3$4');
    copied = end;
  }
  return translated + sql.slice(copied);
}
