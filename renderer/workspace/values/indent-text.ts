/** Indenting happens in the window's own thread. */
const LONGEST_INDENTED = 2_000_000;
/** Deeper levels are not indented further, or a small text could grow without bound. */
const DEEPEST = 32;

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s{}[\],:"]+/g;
const XML_TOKEN =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<!DOCTYPE[^[>]*(?:\[[^\]]*\]\s*)?>|<\/?[\p{L}_:][^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*)*>|[^<]+/guy;

function newLine(depth: number): string {
  return `\n${'  '.repeat(Math.min(depth, DEEPEST))}`;
}

/** Moves white space alone, so every number, escape and repeated key stays as it was written. */
export function indentJson(text: string): string | undefined {
  if (!/^\s*[{[]/.test(text)) return undefined;
  try {
    JSON.parse(text);
  } catch {
    return undefined;
  }
  let depth = 0;
  const parts = Array.from(text.matchAll(JSON_TOKEN), ([token]) => {
    if (token === '{' || token === '[') return token + newLine(++depth);
    if (token === '}' || token === ']') return newLine(--depth) + token;
    if (token === ',') return token + newLine(depth);
    if (token === ':') return ': ';
    return /^[{[]/.test(token) ? token.replace(/\s/g, '') : token;
  });
  return parts.join('');
}

interface XmlElement {
  name: string;
  /** Indexes of its tags among the tokens. */
  start: number;
  end: number;
  hasMarkup: boolean;
  /** White space in it may matter. */
  hasText: boolean;
}

const isBlank = (token: string): boolean => /^[ \t\r\n]*$/.test(token);

/** By the index of their start tags. Nothing when the tags do not pair up, or there is text outside them. */
function elementsOf(tokens: string[]): Map<number, XmlElement> | undefined {
  const elements = new Map<number, XmlElement>();
  const open: XmlElement[] = [];
  for (const [index, token] of tokens.entries()) {
    const parent = open.at(-1);
    const [, slash, name] = /^<(\/?)([^\s/>!?]+)/.exec(token) ?? [];
    if (slash) {
      if (!parent || parent.name !== name) return undefined;
      elements.set(parent.start, { ...parent, end: index });
      open.pop();
    } else if (token.startsWith('<') && !token.startsWith('<![')) {
      if (parent) parent.hasMarkup = true;
      const hasText = /\sxml:space\s*=\s*.preserve/.test(token);
      if (name && !token.endsWith('/>')) open.push({ name, start: index, end: index, hasMarkup: false, hasText });
    } else if (!isBlank(token)) {
      if (!parent) return undefined;
      parent.hasText = true;
    }
  }
  return open.length === 0 ? elements : undefined;
}

/** Breaks lines between tags alone: an element with text in it is left as it is. Takes a fragment of several roots. */
export function indentXml(text: string): string | undefined {
  if (!/^\s*</.test(text)) return undefined;
  const tokens = text.match(XML_TOKEN) ?? [];
  const isAllRead = tokens.reduce((length, token) => length + token.length, 0) === text.length;
  const elements = isAllRead ? elementsOf(tokens) : undefined;
  if (!elements) return undefined;
  const lines: string[] = [];
  for (let index = 0, depth = 0; index < tokens.length; index++) {
    const token = tokens[index] ?? '';
    const element = elements.get(index);
    if (element && (element.hasText || !element.hasMarkup)) {
      lines.push(newLine(depth) + tokens.slice(index, element.end + 1).join(''));
      index = element.end;
    } else if (element) lines.push(newLine(depth++) + token);
    else if (token.startsWith('</')) lines.push(newLine(--depth) + token);
    else if (!isBlank(token)) lines.push(newLine(depth) + token);
  }
  return lines.join('').slice(1);
}

export interface IndentedText {
  language: 'JSON' | 'XML';
  text: string;
}

/** Nothing unless the text is well-formed JSON or XML. */
export function indentText(text: string): IndentedText | undefined {
  if (text.length > LONGEST_INDENTED) return undefined;
  const json = indentJson(text);
  if (json !== undefined) return { language: 'JSON', text: json };
  const xml = indentXml(text);
  return xml === undefined ? undefined : { language: 'XML', text: xml };
}
