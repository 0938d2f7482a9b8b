import { misuse } from '../../../shared/errors';
import type { Remark } from '../../../shared/transfer/import-choices';
import { type RowSource, quoted } from '../file-tables/row-source';
import { type JsonLayout, JsonParser } from './json-parser';
import { UNFINISHED, endOfValue, partsOf, skipSpace } from './json-text';
import { parseText } from './parse-text';
import type { TextFile } from './text-file';

/** The members of a file's one object that hold a list of objects, as `data` does in `{"data": [{…}]}`. */
export function listsIn({ head }: TextFile): Map<string, number> {
  const start = skipSpace(head, 0);
  const end = endOfValue(head, start);
  const lists = new Map<string, number>();
  if (head[start] !== '{' || (end !== UNFINISHED && skipSpace(head, end) < head.length)) return lists;
  const parts = partsOf(head, start);
  for (const [index, [at]] of parts.entries()) {
    const [from = 0, to = 0] = parts[index - 1] ?? [];
    const isList = index % 2 === 1 && head[at] === '[' && head[skipSpace(head, at + 1)] === '{';
    if (isList) lists.set(head.slice(from + 1, to - 1), at);
  }
  return lists;
}

function layoutOf(file: TextFile, isLines: boolean, list: string | undefined): JsonLayout {
  if (list !== undefined) {
    const offset = listsIn(file).get(list);
    if (offset === undefined) throw misuse(`The file has no list of rows named ${quoted(list)}.`, { code: 'sheet' });
    return { inArray: true, offset, isGrid: false };
  }
  const inArray = (isLines ? /^\s*\[\s*[[{]/ : /^\s*\[/).test(file.head);
  return { inArray, isGrid: (inArray ? /^\s*\[\s*\[/ : /^\s*\[/).test(file.head) };
}

/** `list` names the member that holds the rows, where they are not at the top. */
export function jsonSource(file: TextFile, isLines: boolean, list: string | undefined): RowSource {
  const layout = layoutOf(file, isLines, list);
  const ordinals = new Map<string, number>();
  const notes = (): Remark[] =>
    list === undefined
      ? []
      : [{ text: `The rows are those of ${quoted(list)}. The rest of the file is left out.`, answers: [] }];
  return {
    shape: layout.isGrid ? 'grid' : 'records',
    lineName: 'line',
    usualMark: 'point',
    get names() {
      return layout.isGrid ? undefined : [...ordinals.keys()];
    },
    notes,
    rows: (onRead) => parseText(file.read(onRead), new JsonParser(layout, ordinals)),
  };
}
