import { foldCase } from './values/text';

export const LONGEST_SEARCH = 1000;

const LEAD = 20;

/** A cell's text before, at and after its first match, starting near that match. */
export function excerpt(shown: string, text: string): [string, string, string] {
  // A letter whose small form is longer, such as İ, would shift the place.
  const folded = (whole: string): string =>
    whole.replace(/./gsu, (letter) => (foldCase(letter).length === letter.length ? foldCase(letter) : letter));
  const start = folded(shown).indexOf(folded(text));
  if (start < 0) return [shown, '', ''];
  const before = [...shown.slice(0, start)];
  const end = start + text.length;
  return [
    `${before.length > LEAD ? '…' : ''}${before.slice(-LEAD).join('')}`,
    shown.slice(start, end),
    shown.slice(end),
  ];
}
