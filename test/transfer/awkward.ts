import fc from 'fast-check';

const PIECES = [
  ...['"', "'", ',', ';', '|', '\t', '\n', '\r', '\r\n', ' ', '\u00A0', '\uFEFF', '\\', '\x01', '\x1a', '[', ']'],
  ...['=1+1', '-5', '+', '@a', '="007"', 'NULL', '007', '1,5', '_x000D_', '<b>&amp;', '水Ж', '😀', 'word'],
];

export const awkwardText = fc.oneof(
  { weight: 4, arbitrary: fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 4 }) },
  { weight: 1, arbitrary: fc.string({ unit: 'grapheme' }) },
);
