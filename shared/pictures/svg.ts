import { hasSignature } from './byte-cursor';
import type { PixelSize } from './formats';

const SEARCHED_BYTES = 16_384;
/** White space, a declaration, a comment or a document type: all that may come before the root element. */
const PROLOGUE_PART = /\s+|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*(?:\[[^\]]*\]\s*)?>/y;
const PIXELS_PER_UNIT: Record<string, number> = { '': 1, px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 37.795, mm: 3.7795 };

function afterPrologue(bytes: Uint8Array): string {
  const encoding = hasSignature(bytes, '\xff\xfe')
    ? 'utf-16le'
    : hasSignature(bytes, '\xfe\xff')
      ? 'utf-16be'
      : 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes.subarray(0, SEARCHED_BYTES));
  let position = 0;
  PROLOGUE_PART.lastIndex = 0;
  while (PROLOGUE_PART.test(text)) position = PROLOGUE_PART.lastIndex;
  return text.slice(position);
}

export function isSvg(bytes: Uint8Array): boolean {
  return /^<(?:(?:\w+:)?svg[\s>/]|!DOCTYPE\s+svg\s)/.test(afterPrologue(bytes));
}

export function svgSize(bytes: Uint8Array): PixelSize | null {
  const [root = ''] = afterPrologue(bytes).split('>', 1);
  const attribute = (name: string): string =>
    new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(root)?.[1]?.trim() ?? '';
  const [, , boxWidth = NaN, boxHeight = NaN] = attribute('viewBox')
    .split(/[\s,]+/)
    .map(Number);
  const givenWidth = toPixels(attribute('width'));
  const givenHeight = toPixels(attribute('height'));
  const width = givenWidth || (givenHeight * boxWidth) / boxHeight || boxWidth;
  const height = givenHeight || (givenWidth * boxHeight) / boxWidth || boxHeight;
  if (![width, height].every((side) => side > 0 && Number.isFinite(side))) return null;
  return { width: Math.max(1, Math.round(width)), height: Math.max(1, Math.round(height)) };
}

/** NaN for a length that depends on its surroundings, such as `100%`. */
function toPixels(length: string): number {
  const [, amount, unit = ''] = /^([\d.]+(?:e[+-]?\d+)?)([a-z]*)$/.exec(length) ?? [];
  return Number(amount) * (PIXELS_PER_UNIT[unit] ?? NaN);
}

/** An SVG that was copied out of a web page has no namespace, and as a file it is not drawn without one. */
export function withNamespace(bytes: Uint8Array): Uint8Array | string {
  if (!/^<svg(?![^>]*\sxmlns\s*=)[\s>]/.test(afterPrologue(bytes))) return bytes;
  return new TextDecoder().decode(bytes).replace('<svg', '<svg xmlns="http://www.w3.org/2000/svg"');
}
