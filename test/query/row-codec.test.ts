import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeRows, encodeRows } from '../../main/data/seam/row-codec';

const halfOfPair = fc.constantFrom('\uD83D', '\uDE00');
const value = fc.oneof(
  fc.constantFrom(null, true, false, 2n ** 63n, -(2n ** 63n), 'long '.repeat(300)),
  ...[fc.double(), fc.bigInt(), fc.string({ unit: 'binary' }), halfOfPair, fc.uint8Array()],
);
const rows = fc.nat(4).chain((width) => fc.array(fc.array(value, { minLength: width, maxLength: width })));

test('any rows come back from a batch as they were, wherever its bytes lie', () => {
  const holds = (given, offset) => {
    const moved = Buffer.concat([Buffer.alloc(offset), encodeRows(given)]).subarray(offset);
    expect(decodeRows(moved)).toEqual(given);
  };
  fc.assert(fc.property(rows, fc.nat(8), holds));
});
