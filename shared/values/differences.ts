import type { Column, Difference } from './value';

const OVERLOOK: Record<Difference, (text: string) => string> = {
  case: (text) => text.toLowerCase(),
  asciiCase: (text) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
  accents: (text) => text.normalize('NFD').replace(/\p{Mn}/gu, ''),
  padding: (text) => text.replace(/(?<! ) +$/, ''),
  composition: (text) => text.normalize(),
};

/** One spelling for all the texts that differ in these ways alone. */
export function overlooking(text: string, differences: readonly Difference[]): string {
  return differences.reduce((folded, difference) => OVERLOOK[difference](folded), text);
}

/** A server fills the values of such a column with spaces, which nobody sees. */
export function hasFixedWidth({ dataType, baseType = dataType }: Column): boolean {
  return /^(n?char|character|bpchar)\s*(\(|$)/i.test(baseType);
}
