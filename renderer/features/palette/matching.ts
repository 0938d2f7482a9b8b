import { foldCase } from '../../../shared/values/text';

const simplified = (text: string): string => foldCase(text.normalize('NFD').replace(/\p{M}/gu, ''));

/** Those whose names or synonyms hold every typed word, in any order: the whole name first, then its start, then any part. */
export function matching<Named extends { name: string; synonyms?: string; isDisabled?: boolean }>(
  all: Named[],
  typed: string,
): Named[] {
  const text = simplified(typed).trim();
  const words = text.split(/\s+/);
  return all
    .flatMap((entry) => {
      const name = simplified(entry.name).replace(/…$/, '');
      if (!words.every((word) => name.includes(word) || entry.synonyms?.includes(word))) return [];
      const closeness = [name === text, name.startsWith(text), name.includes(text), true].indexOf(true);
      return { entry, rank: closeness + (entry.isDisabled ? 4 : 0) };
    })
    .sort((left, right) => left.rank - right.rank)
    .map(({ entry }) => entry);
}
