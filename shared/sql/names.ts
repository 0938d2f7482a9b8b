import type { Engine, ObjectName } from '../catalog';
import type { Syntax } from './syntax';
import { type Token, closingQuote } from './tokens';

function isReserved(word: string, { words }: Syntax): boolean {
  return words.reserved.includes(word.toUpperCase());
}

/** The name that a token stands for, or nothing when it is no name. */
export function nameOf(token: Token | undefined, syntax: Syntax): string | undefined {
  if (token?.kind === 'word') return isReserved(token.text, syntax) ? undefined : token.text;
  return token?.kind === 'name' ? unquoted(token) : undefined;
}

/** Takes a string for a name too, as some engines do where only a name can stand. */
export function unquoted({ kind, text }: Token): string {
  if (kind !== 'name' && kind !== 'string') return text;
  const quote = text.slice(-1);
  return text.slice(1, -1).replaceAll(quote + quote, quote);
}

/** A name as a person would type it: in quotes only where it needs them. */
export function writtenName(name: string, syntax: Syntax): string {
  const plain = syntax.foldsNamesToLowerCase ? /^[a-z_][a-z\d_]*$/ : /^[a-z_]\w*$/i;
  return plain.test(name) && !isReserved(name, syntax) ? name : quotedName(name, syntax);
}

export function quotedName(name: string, { nameQuotes }: Syntax): string {
  const opening = nameQuotes.charAt(0);
  const closing = closingQuote(opening);
  return `${opening}${name.replaceAll(closing, closing + closing)}${closing}`;
}

export function writtenObject({ schema, name }: ObjectName, { syntax, capabilities }: Engine): string {
  const parts = schema === '' || schema === capabilities.defaultSchema ? [name] : [schema, name];
  return parts.map((part) => writtenName(part, syntax)).join('.');
}
