const VOWEL = '[aeiouyáéíóúäöü]';

/**
 * Where Western European languages put the letters whose bytes are other letters in Central European, Turkish, Baltic,
 * DOS or Mac text. Elsewhere such a letter betrays another code page: “Dvoøák”, “Gdañsk”, “Petroviæ”, “Gyõr”.
 */
const TELLING_LETTERS = [
  'à(?!\\p{L})|(?<=^|[^\\p{L}]|[^aeiou\\P{L}])à(?=[clnrst][aeiou])',
  '(?<=[\\p{L}\\d])è(?=(?:[bcdfglmnpqrstvz]|[bcdgtv]r|[cg][hlnu]|qu)e|s(?!\\p{L}))',
  '(?<=ff|io|[^\\p{L}]\\p{L}|[lmnpst])è(?!\\p{L})|(?<!\\p{L})è(?= |ve|re)',
  '(?<![zjwkie])ê(?=[tlmnpv][eé]|ch|qu|tr|ts?(?!\\p{L})|nci|s(?!\\p{L})|m(?!\\p{L})|[mn]i|[mn]o)|(?<=oc)ê',
  '(?<=[dlrs])ì(?!\\p{L})|(?<=[^aeou\\P{L}]|pu)[òù](?!\\p{L})|(?<=o)ù(?!\\p{L})',
  `(?<=${VOWEL}|[^\\p{L}])ñ(?=[aeiouáéíóú])`,
  'ã(?=os?(?!\\p{L})|es?(?!\\p{L}))|õ(?=es?(?!\\p{L}))',
  '(?<![aeiouáéí])[øæ](?=[bdfgjklmnprstvy])|(?<=ms|od|[nrl]|st|sj)ø(?!\\p{L})|(?<=r)æ(?!\\p{L})',
  '(?<![aiou])å',
];

/** These are the same in most Latin code pages. */
const COMMON_LETTERS = [
  '[éíóúôäöü]|(?<![ao]|ei)á|(?<=\\p{L})ß',
  'â(?=[bcglmnpqt])|î(?=[clmnt])|(?<=[aeiou])[ëï]|ç(?=[aouãõáéóúô])|(?<=[aeiou])ç(?!\\p{L})',
  '(?<=[oa]|(?<!\\p{L})d)û|(?<=[bdfmrsl])û(?=[clmrt])|œ(?=[ui])',
  `(?<=${VOWEL}|[^\\p{L}])[šž]|[šž](?=${VOWEL})`,
];

/** Signs, which stand inside words only where they are another code page's letters: “Garc’a”, “Micha³”, “K”ln”. */
const SIGNS = [
  '(?<![\\p{L}\\P{ASCII}])[€£¥¢§©®±×÷·•¼½¾‰–—°](?![\\p{L}\\P{ASCII}])',
  '(?<!\\p{L})\\xa0|\\xa0(?![a-z])|(?<=\\xa0)[€£–—°]|[€£§©–—](?=\\xa0)',
  '(?<!\\p{L})[‘“„«](?=.{0,400}[’”“»"\'])|(?<=[‘“„«"].{0,400}|\\d)[”“»](?!\\p{L})|(?<!\\p{L})[¡¿](?=.{1,200}[!?])',
  '[’´](?!\\p{L})|[’´](?=(?:s|t|d|m|ll|re|ve)(?!\\p{L}))|(?<=(?<!\\p{L})\\p{L}?|ll|qu|un|rd)[’´]',
  '(?<=[\\p{L}\\d)])[®™…](?!\\p{L})|(?<=[ .])…|(?<=\\d|(?<!\\p{L})[kmt])€|(?<!\\p{L})°(?=[cfnsew](?!\\p{L}))',
  '(?<=\\d|(?<!\\p{L})(?:[cdkm]?m|ft|in|r))[²³]|(?<=[\\d.]|(?<!\\p{L})[nm])[ºª°]|(?<!\\p{L})µ(?=[a-z])',
  '(?<=[a-z]{3})[–—](?=[a-z]{4}| )|(?<=[a-z]{2})—(?=[a-z]{2}\\b)|(?<= )[–—]',
];

const at = (places: string[]): RegExp => new RegExp(places.join('|'), 'iuy');
const [TELLING, COMMON, SIGN] = [at(TELLING_LETTERS), at(COMMON_LETTERS), at(SIGNS)];
/** Turkish has ğ, ı and ş at these bytes, but no ó or ú. */
const ICELANDIC = at(['(?<=\\p{L})ð|(?<!\\p{L})þ|ý']);
/** Other alphabets give words without a plain letter, and runs of accents. A capital does not follow a small letter. */
const MISSHAPEN = /(?<![A-Za-z]\P{ASCII}?)(?![àèéÀÈÉ] \w)\p{L}(?!\P{ASCII}?[A-Za-z])|[À-ÿ]{3}|(?<=\p{Ll})[^\P{Lu}É]/uy;

/** `western` is a use that speaks for Windows-1252, `odd` one that speaks against it. */
export type Verdict = 'western' | 'neutral' | 'odd';

/** Gives the judge of each character outside ASCII, by its index in a text that was read as Windows-1252. */
export function westernJudge(text: string): (index: number) => Verdict {
  const mayBeIcelandic = /[óú]/i.test(text);
  return (index) => {
    const fits = (pattern: RegExp): boolean => {
      pattern.lastIndex = index;
      return pattern.test(text);
    };
    if (fits(SIGN)) return 'neutral';
    if (fits(MISSHAPEN)) return 'odd';
    if (fits(TELLING)) return 'western';
    return fits(COMMON) || (mayBeIcelandic && fits(ICELANDIC)) ? 'neutral' : 'odd';
  };
}
