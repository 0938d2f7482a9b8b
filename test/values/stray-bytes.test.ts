import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { digestOf } from '../../shared/editing/digest';
import { decodeMessage, encodeMessage } from '../../shared/message-codec';
import { bytesToText, hasStrayBytes, textToBytes } from '../../shared/values/stray-bytes';
import { decodeRows, encodeRows } from '../../main/data/seam/row-codec';

const piece = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc.string({ unit: 'binary', maxLength: 3 }).map((text) => Buffer.from(text)),
  fc
    .constantFrom('efbbbf', 'efbfbd', 'eda080', 'edb3a9', 'c080', 'f4908080', 'f09f92')
    .map((hex) => Buffer.from(hex, 'hex')),
);
const anyBytes = fc.array(piece).map((pieces) => new Uint8Array(Buffer.concat(pieces)));

test('any bytes come back from their text, and valid UTF-8 reads as usual', () => {
  expect(bytesToText(Buffer.from('636166E9', 'hex'))).toBe('caf\uDCE9');
  fc.assert(
    fc.property(anyBytes, (bytes) => {
      const text = bytesToText(bytes);
      expect(textToBytes(text)).toEqual(bytes);
      expect(hasStrayBytes(text)).toBe(!isUtf8(bytes));
      if (isUtf8(bytes)) expect(text).toBe(Buffer.from(bytes).toString());
    }),
  );
});

test('stray bytes pass through messages and batches, in short and long text', () => {
  fc.assert(
    fc.property(anyBytes, fc.constantFrom(1, 300), (bytes, times) => {
      const rows = [[bytesToText(bytes).repeat(times), 1n, NaN, null]];
      expect(decodeMessage(encodeMessage({ rows }))).toEqual({ rows });
      expect(decodeRows(encodeRows(rows))).toEqual(rows);
    }),
  );
});

test('texts that differ in a stray byte have different digests', async () => {
  expect(await digestOf('caf\uDCE9')).not.toBe(await digestOf('caf\uDCE8'));
});
