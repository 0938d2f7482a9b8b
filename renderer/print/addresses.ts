import { groupBy } from '../../shared/group-by';
import { wordsOf } from '../relations/words';

export interface NamedText {
  name: string;
  text: string;
}

export interface Address {
  title: string;
  lines: string[];
}

/** The lines of an address, each a pattern for the columns that stand on it. */
const LINES = [
  /^(name|company(name)?)$/,
  /^contact(name)?$/,
  /^(address(line)?|street)\d?$/,
  /^(city|town|region|state|province|postalcode|postcode|zip(code)?)$/,
  /^country$/,
  /^(phone|email)$/,
];
const ROLES: Record<string, string> = {
  ship: 'Ship to',
  shipping: 'Ship to',
  delivery: 'Deliver to',
  bill: 'Bill to',
  billing: 'Bill to',
};

function lineOf(words: string[]): number {
  return LINES.findIndex((pattern) => pattern.test(words.join('')));
}

/** `skipped` is the number of words that the names start with, such as the `Ship` of `ShipCity`. */
export function addressLines(fields: NamedText[], skipped: number = 0): string[] {
  return LINES.map((_, line) =>
    fields.flatMap(({ name, text }) => (text && lineOf(wordsOf(name).slice(skipped)) === line ? text : [])).join(' '),
  ).filter(Boolean);
}

/** Sets apart the fields, such as ShipName and ShipCity, that together make an address. */
export function takeAddresses<Field extends NamedText>(fields: Field[]): { addresses: Address[]; others: Field[] } {
  const roleOf = ({ name }: Field): string | undefined => {
    const [first = '', ...rest] = wordsOf(name);
    return Object.hasOwn(ROLES, first) && lineOf(rest) >= 0 ? ROLES[first] : undefined;
  };
  const groups = groupBy(fields, roleOf).filter(([title, members]) => title !== undefined && members.length > 1);
  return {
    addresses: groups
      .map(([title = '', members]) => ({ title, lines: addressLines(members, 1) }))
      .filter(({ lines }) => lines.length > 0),
    others: fields.filter((field) => !groups.some(([, members]) => members.includes(field))),
  };
}
