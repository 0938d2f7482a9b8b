/** Spells a whole number's digits as the sheet shows them, or gives `undefined` where they are a quantity. */
export type CodeFormat = (digits: string) => string | undefined;

const TOKEN = /"[^"]*"|\[[^\]]*\]|[\\_*].|[^]/g;
const CONDITION = /^\[(<=|>=|<>|<|>|=)(-?[\d.]+)\]$/;
/** Decimals, thousands, percentages, fractions, exponents and General make a quantity. */
const OF_QUANTITIES = /^[.,%?/@EeG]$/;

interface Section {
  applies(number: number): boolean;
  /** `0` or `#` for each digit. */
  places: string[];
  /** The text before each place, and after the last. */
  texts: string[];
  isQuantity: boolean;
}

function holds(operator: string, number: number, limit: number): boolean {
  return operator.includes(number < limit ? '<' : number > limit ? '>' : '=');
}

function sectionsOf(code: string): Section[] {
  const empty = (): Section => ({ applies: () => true, places: [], texts: [''], isQuantity: false });
  let section = empty();
  const sections = [section];
  for (const token of code.match(TOKEN) ?? []) {
    const [, operator, limit] = CONDITION.exec(token) ?? [];
    if (token === ';') sections.push((section = empty()));
    else if (operator) section.applies = (number) => holds(operator, number, Number(limit));
    else if (token === '0' || token === '#') {
      section.places.push(token);
      section.texts.push('');
    } else if (OF_QUANTITIES.test(token) || /^\[\$[^-]/.test(token)) section.isQuantity = true;
    else if (!/^[[_*]/.test(token)) section.texts[section.places.length] += token.replace(/^\\|^"|"$/g, '');
  }
  return sections;
}

/** Leading zeros, marks between the digits or a prefix such as `INV-` make an identifier. A unit or a currency does not. */
function spellsCode({ places, texts, isQuantity }: Section): boolean {
  if (isQuantity || places.length === 0 || /\p{Sc}/u.test(texts.join(''))) return false;
  const pattern = places.map((place, index) => (index > 0 ? texts[index] : '') + place).join('');
  if (/^#{1,3}([\s'’.,]###)*[\s'’.,]#[#0][#0]$/.test(pattern)) return false;
  const hasUnit = /^\s*\p{L}/u.test(texts.at(-1) ?? '');
  const hasPrefix = /[\p{L}\d][-#/_]$|^\+?\d|^(?![A-Z]{3}$)[A-Z]+$/u.test(texts[0] ?? '');
  return hasPrefix || pattern.length > places.length || (pattern.includes('00') && !hasUnit);
}

function spell({ places, texts }: Section, digits: string): string {
  const offset = digits.length - places.length;
  // The first place takes all the digits that the others leave.
  const digitsAt = (index: number): string =>
    digits.slice(index === 0 ? 0 : Math.max(offset + index, 0), Math.max(offset + index + 1, 0));
  const parts = places.map((place, index) => `${texts[index]}${digitsAt(index) || (place === '0' ? '0' : '')}`);
  return `${parts.join('')}${texts.at(-1)}`.trim();
}

/** For a number format that spells a postal code, a telephone number or a part number, such as `00000\-0000`. */
export function codeFormatOf(code: string): CodeFormat | undefined {
  const sections = sectionsOf(code);
  const codes = new Set(sections.filter(spellsCode));
  if (codes.size === 0) return undefined;
  return (digits) => {
    const section = sections.find(({ applies }) => applies(Number(digits)));
    return section && codes.has(section) ? spell(section, digits) : undefined;
  };
}
