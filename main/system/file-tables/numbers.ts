import type { DecimalMark } from '../../../shared/transfer/import-choices';

/** The spelling that needs no change. */
export const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

/** The value of up to nine digits without a leading zero, else -1. The commonest number needs no pattern. */
export function smallCount(text: string): number {
  if (text.length === 0 || text.length > 9 || (text.length > 1 && text.charCodeAt(0) === 48)) return -1;
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    count = count * 10 + digit;
  }
  return count;
}

/** Groups of three digits, or India's groups of two before the last three. */
const SPELLINGS: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}([,\s'’])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d{1,3})?$/i,
  comma: /^(\d*|[1-9]\d{0,2}([.\s'’])\d{3}(?:\2\d{3})*)(?:,(\d*))?(e[+-]?\d{1,3})?$/i,
};
const CURRENCY = /^\p{Sc}\s?|\s?\p{Sc}$/u;
const FULL_WIDTH = /[＋-９]/g;
const NEGATIVE = /^[-−–](.*)$|^\((.*)\)$|^(.*)-$/;

/**
 * What would be lost in a number: a leading zero or plus, a unit, the brackets of `(1)`, a final point, or the shape of a part
 * number (`12E3`), a telephone number or a network address.
 */
const CODE = /^[-−–]?0\d|^\+|^\(\d+\)$|^\d+-$|[.,]$|[\p{Sc}０-９]|^\d+e\d+$|^\d{3}([\s.]\d{3}){2,}$|^\d+(\.\d+){3}$/iu;

/** A number as people write it, in the spelling that `parseValue` reads. */
export function readNumber(text: string, mark: DecimalMark): string | undefined {
  if (text.length > 2000) return undefined;
  const signed = text.replace(FULL_WIDTH, (wide) => wide.normalize('NFKC')).replace(CURRENCY, '');
  const negative = NEGATIVE.exec(signed)?.slice(1).join('');
  const bare = (negative ?? signed.replace(/^\+/, '')).replace(CURRENCY, '');
  const [, grouped = '', , fraction = '', exponent = ''] = SPELLINGS[mark].exec(bare) ?? [];
  if (grouped === '' && fraction === '') return undefined;
  const whole = grouped.replace(/\D/g, '').replace(/^0+/, '') || '0';
  return `${negative === undefined ? '' : '-'}${whole}${fraction && `.${fraction}`}${exponent}`;
}

/** True for text that can be read as a number when the user asks for that, and stays text otherwise. */
export function looksLikeCode(text: string): boolean {
  return CODE.test(text);
}
