import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeMessage, encodeMessage } from '../../shared/message-codec';
import { parseValue, tryParseValue } from '../../shared/values/parse';
import { valueText } from '../../shared/values/text';
import { uniqueNames } from '../../shared/values/unique-names';
import { VALUE_TYPES } from '../../shared/values/value';
import { decimalSortKey } from '../../main/data/providers/sqlite/commands/functions';

const integers = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const decimals = fc
  .tuple(fc.bigInt({ min: -(10n ** 38n), max: 10n ** 38n }), fc.nat(20))
  .map(([digits, scale]) => new Big(`${digits}e-${scale}`).toFixed(scale));
const texts = fc.string({ unit: 'grapheme' });

test.each([
  ['integer', integers],
  ['float', fc.double()],
  ['decimal', decimals],
  ['boolean', fc.boolean()],
  ['binary', fc.uint8Array()],
  ['guid', fc.uuid()],
  ['text', texts],
])('any %s reads back from its text', (type, values) => {
  fc.assert(fc.property(values, (value) => void expect(tryParseValue(valueText(value), type)).toEqual(value)));
});

test('whatever is read as a value is read the same again', () => {
  const typed = fc.oneof(texts, fc.stringMatching(/^[-+ ]?[\d.:eZTx -]{0,24}$/));
  const settles = fc.property(typed, fc.constantFrom(...VALUE_TYPES), (text, type) => {
    const value = tryParseValue(text, type);
    if (value !== undefined) expect(tryParseValue(valueText(value), type)).toEqual(value);
  });
  fc.assert(settles);
});

test.each([
  ['2025-03-09 02:30', 'datetime', '2025-03-09 02:30:00'],
  ['2025-06-01T10:00:00.1234567', 'datetime', '2025-06-01 10:00:00.1234567'],
  ['2025-01-01 00:15 +05:45', 'datetimeoffset', '2025-01-01 00:15:00 +05:45'],
  ['2025-01-01 00:15 +05:45', 'datetime', undefined],
  ['2025-02-29', 'date', undefined],
  ['9223372036854775808', 'integer', undefined],
  ['1.5', 'integer', undefined],
  ['0x41', 'text', '0x41'],
  ['007', 'any', '007'],
  ['7', 'any', 7n],
])('%j as %s is %s', (text, type, value) => expect(tryParseValue(text, type)).toBe(value));

test('a value that does not fit names the column and an example', () => {
  expect(() => parseValue('soon', { name: 'Due', valueType: 'date' })).toThrow(/“soon” does not fit Due.*2025-01-31/);
});

test('any value crosses to the browser unchanged', () => {
  const values = fc.array(fc.oneof(integers, fc.double(), texts, fc.uint8Array(), fc.boolean(), fc.constant(null)));
  fc.assert(fc.property(values, (row) => void expect(decodeMessage(encodeMessage(row))).toEqual(row)));
});

test('sort keys of decimals are in the order of the numbers', () => {
  const ordered = fc.property(decimals, decimals, (left, right) => {
    const [one, other] = [left, right].map((text) => decimalSortKey(new Big(text)));
    expect(Number(one > other) - Number(one < other)).toBe(new Big(left).cmp(right));
  });
  fc.assert(ordered);
});

test('names are made unique in any case, and those that already are stay', () => {
  expect(uniqueNames(['a', 'A', '', 'a_2'])).toEqual(['a', 'A_3', 'Column3', 'a_2']);
  const distinct = fc.property(fc.array(fc.constantFrom('', 'a', 'A', 'a_2', 'Column1', 'Column2')), (names) => {
    expect(new Set(uniqueNames(names).map((name) => name.toLowerCase())).size).toBe(names.length);
  });
  fc.assert(distinct);
});
