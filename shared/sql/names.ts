import type { Engine, ObjectName } from '../catalog';
import { opensStatement } from './keywords';
import type { Syntax, Token } from './tokens';

/** Words that cannot stand for a table, a column or an alias without quotes, besides those that open a statement. */
const RESERVED = new Set(
  `ALL AND ANY AS ASC BETWEEN BY CALL CASE CHECK COLUMN CONSTRAINT CROSS CURRENT DEFAULT DESC DISTINCT ELSE END EXCEPT
   EXISTS FOR FOREIGN FROM FULL GROUP HAVING IN INDEX INNER INTERSECT INTO IS JOIN KEY LEFT LIKE LIMIT NATURAL NOT NULL
   OFFSET ON OR ORDER OUTER OUTPUT PRIMARY REFERENCES RETURNING RIGHT TABLE THEN TO TOP TRANSACTION UNION UNIQUE USER USING
   VALUES VIEW WHEN WHERE WINDOW WITH`.split(/\s+/),
);

function isReserved(word: string): boolean {
  return RESERVED.has(word.toUpperCase()) || opensStatement({ kind: 'word', text: word, start: 0, end: 0 });
}

/** The name that a token stands for, or nothing when it is no name. */
export function nameOf(token: Token | undefined): string | undefined {
  if (token?.kind === 'word') return isReserved(token.text) ? undefined : token.text;
  if (token?.kind !== 'name') return undefined;
  const quote = token.text.slice(-1);
  return token.text.slice(1, -1).replaceAll(quote + quote, quote);
}

/** A name as a person would type it: in quotes only where it needs them. */
export function writtenName(name: string, { language }: Syntax): string {
  // A language that folds names to lower case needs quotes to keep capitals.
  const plain = language === 'postgresql' ? /^[a-z_][a-z\d_]*$/ : /^[a-z_]\w*$/i;
  if (plain.test(name) && !isReserved(name)) return name;
  return language === 'transactsql' ? `[${name.replaceAll(']', ']]')}]` : `"${name.replaceAll('"', '""')}"`;
}

export function writtenObject({ schema, name }: ObjectName, { syntax, capabilities }: Engine): string {
  const parts = schema === '' || schema === capabilities.defaultSchema ? [name] : [schema, name];
  return parts.map((part) => writtenName(part, syntax)).join('.');
}
