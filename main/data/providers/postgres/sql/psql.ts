import { misuse } from '../../../../../shared/errors';
import { type Statement, readsInlineRows } from '../../../../../shared/sql/statements';

/** What a line of psql's that Rowglass can run asks for. */
export interface PsqlCommand {
  /** Empty for the database that is open. */
  connectTo?: string;
  echo?: string;
}

/** The first two only guard psql's own commands, and a script is decoded before it runs. */
const WITHOUT_EFFECT = ['restrict', 'unrestrict', 'encoding'];
const ARGUMENT = /"(?:[^"]|"")*"|'(?:[^']|'')*'|\S+/g;

const ADVICE: [RegExp, string][] = [
  [/^(ir?|include(_relative)?)$/, 'Run that file by itself, or paste its text here.'],
  [/^copy$/, 'Import or export the file instead, or run the script with psql.'],
  [/^(d[a-zA-Z]*|l|list|z)$/, 'The tree lists the same; remove that line.'],
  [/^(timing|pset|x|a|t|qecho|warn)$/, 'It only changes what psql prints, so you can remove that line.'],
  [/^\.$/, 'It ends the rows of a COPY … FROM stdin; run it together with that statement.'],
];

function refusal(name: string, advice: string): Error {
  return misuse(`\\${name} is a command of psql that Rowglass cannot run, so nothing was run. ${advice}`);
}

function unquoted(argument: string): string {
  const [, quote, inner = argument] = /^(["'])(.*)\1$/.exec(argument) ?? [];
  return quote ? inner.replaceAll(quote + quote, quote) : inner;
}

function databaseOf(name: string, given: string[]): string {
  const [first = '-', ...others] = given.filter((argument) => argument !== '-reuse-previous=on');
  // pg_dump writes a name that needs quotes as a connection string.
  const quoted = /^dbname='((?:[^'\\]|\\.)*)'$/.exec(first)?.[1]?.replace(/\\(.)/g, '$1');
  if (others.some((other) => other !== '-') || (quoted === undefined && /=|^postgres(ql)?:\/\/|^:/.test(first)))
    throw refusal(name, 'With nothing but the name of a database it works; for another server or user, connect anew.');
  return quoted ?? (first === '-' ? '' : first);
}

/** `undefined` for SQL. Throws for a command that only psql can run. */
export function psqlCommandIn({ tokens, endsIn }: Statement): PsqlCommand | undefined {
  const line = tokens.at(-1);
  if (!line || endsIn !== 'toolCommand') return undefined;
  const [, name = '', rest = ''] = /^\\([A-Za-z_]+|.?)(.*?)[\s;]*$/.exec(line.text) ?? [];
  const given = (rest.match(ARGUMENT) ?? []).map(unquoted);
  if (tokens.length > 1) throw refusal(name, 'End the statement with a semicolon, or run the script with psql.');
  // A second backslash starts another command on the same line.
  const isAlone = !rest.replace(/"[^"]*"|'[^']*'/g, '').includes('\\');
  if (isAlone && WITHOUT_EFFECT.includes(name)) return {};
  if (isAlone && name === 'echo') return { echo: given.join(' ') };
  if (isAlone && (name === 'c' || name === 'connect')) return { connectTo: databaseOf(name, given) };
  if (name === 'set' && given[0] === 'ON_ERROR_STOP')
    throw refusal(name, 'Remove that line: a script stops at its first error unless you choose otherwise.');
  throw refusal(name, ADVICE.find(([names]) => names.test(name))?.[1] ?? 'Run the script with psql.');
}

/** A COPY … FROM stdin apart from the lines that follow it, or `undefined` for any other statement. */
export function inlineCopy(statement: Statement): { copy: Statement; input: string } | undefined {
  const { tokens, text, start, endsIn } = statement;
  if (!readsInlineRows(tokens)) return undefined;
  const rows = tokens.at(-1);
  if (!rows || endsIn !== 'rows' || !rows.text.endsWith('\n\\.')) {
    throw misuse(
      'COPY … FROM stdin needs its rows on the lines after its semicolon, and then a line with only \\. on it, so ' +
        'nothing was run. A dump without that line has been cut short. For rows in a file of their own, use Import.',
    );
  }
  const copy = { text: text.slice(0, rows.start - start), start, end: rows.start, tokens: tokens.slice(0, -1) };
  return { copy, input: rows.text.slice(rows.text.indexOf('\n') + 1, -2) };
}

export function checkStatement(statement: Statement): void {
  if (!psqlCommandIn(statement)) inlineCopy(statement);
}
