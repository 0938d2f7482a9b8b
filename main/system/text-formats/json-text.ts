/** Finds the parts of JSON text without parsing them, since parsing would turn its numbers into floats. */

export const UNFINISHED = -1;

const [QUOTE, BACKSLASH] = [34, 92];
const SPACE = /\s*/y;
const WORD = /[^\s,:[\]{}"]*/y;

function skip(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

export function skipSpace(text: string, start: number): number {
  return text.charCodeAt(start) > 32 && text.charCodeAt(start) < 128 ? start : skip(SPACE, text, start);
}

function endOfString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === BACKSLASH) at++;
  }
  return UNFINISHED;
}

/** The position after the value that starts at `start`. */
export function endOfValue(text: string, start: number): number {
  if (text[start] === '"') return endOfString(text, start);
  if (text[start] !== '{' && text[start] !== '[') {
    const end = Math.max(skip(WORD, text, start), start + 1);
    return end < text.length ? end : UNFINISHED;
  }
  for (let at = start, depth = 0; at < text.length && at !== UNFINISHED;) {
    const character = text[at];
    if (character === '{' || character === '[') depth++;
    else if ((character === '}' || character === ']') && --depth === 0) return at + 1;
    at = character === '"' ? endOfString(text, at) : at + 1;
  }
  return UNFINISHED;
}

/** Where the values of an array, or by turns the names and values of an object, start and end. The last may be unfinished. */
export function partsOf(text: string, start: number): [start: number, end: number][] {
  const parts: [number, number][] = [];
  for (let at = skipSpace(text, start + 1); at < text.length && text[at] !== '}' && text[at] !== ']';) {
    const end = endOfValue(text, at);
    parts.push([at, end]);
    if (end === UNFINISHED) break;
    at = skipSpace(text, end);
    if (text[at] === ',' || text[at] === ':') at = skipSpace(text, at + 1);
  }
  return parts;
}
