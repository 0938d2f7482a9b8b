import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseBlock } from '../../shared/editing/pasted-block';
import { copiedCellsIn, toClipboardForms } from '../../renderer/workspace/records/cells/clipboard-forms';

const unit = fc.constantFrom(...'a"\'\t\n\r <>&%é😀\0\u00a0\u0085\u2028', '\udce9', 'NULL', '0x41', '&quot;', '%22');
const value = fc.oneof(
  fc.constant(null),
  fc.string({ unit }),
  fc.boolean(),
  fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  fc.double(),
  fc.uint8Array(),
);
const block = fc
  .integer({ min: 1, max: 3 })
  .chain((width) => fc.array(fc.array(value, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 4 }));
const columnsOf = (rows) => rows[0].map((_, index) => ({ name: `c${index}`, dataType: '', valueType: 'any' }));

/** A system's clipboard holds well-formed text, and that of Windows changes line ends and stops at a NUL. */
const systems = [(text) => text.toWellFormed(), (text) => text.toWellFormed().split('\0')[0].replace(/\r?\n/g, '\r\n')];

test('any block of values comes back from the clipboard as it was', () => {
  fc.assert(
    fc.property(block, fc.constantFrom(...systems), (rows, system) => {
      const { plain, html } = toClipboardForms(rows, columnsOf(rows));
      expect(copiedCellsIn({ text: system(plain), html: system(html) }).rows).toEqual(rows);
    }),
  );
});

test('cells that another program has edited or damaged are read from their text', () => {
  const { plain, html } = toClipboardForms([['a', 'b']], columnsOf([['a', 'b']]));
  expect(copiedCellsIn({ text: 'a\tedited', html })).toBeUndefined();
  expect(copiedCellsIn({ text: plain, html: html.replace('rows', 'r%ws') })).toBeUndefined();
});

test('quotes that a spreadsheet had no need to add belong to the text', () => {
  expect(parseBlock('"quoted"\t"a\tb"\r\n')).toEqual([['"quoted"', 'a\tb']]);
});
