import fc from 'fast-check';
import { expect, test } from 'vitest';
import { movedTile } from '../../renderer/features/pictures/wall';
import { hexDigits, hexLayout, hexLetters, hexOffset } from '../../renderer/workspace/values/hex-rows';
import { indentJson, indentText, indentXml } from '../../renderer/workspace/values/indent-text';
import { fittingZoom, steppedZoom } from '../../renderer/workspace/values/zoom-buttons';

test('JSON keeps every digit, escape and repeated key', () => {
  expect(indentJson('{"a":9007199254740993,"a":[1.10,1e400,-0,{ }],"\\u0041 {":"x\\", y"}')).toBe(
    '{\n  "a": 9007199254740993,\n  "a": [\n    1.10,\n    1e400,\n    -0,\n    {}\n  ],\n  "\\u0041 {": "x\\", y"\n}',
  );
});

test('any JSON is laid out as the platform would', () => {
  fc.assert(
    fc.property(fc.array(fc.jsonValue({ maxDepth: 5 })), (value) => {
      expect(indentJson(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2));
    }),
  );
});

test('XML is broken between tags only where no text can change', () => {
  const kept = [
    '<p>a <b>b</b></p>',
    '<s> </s>',
    '<c><![CDATA[<x>]]></c>',
    '<k xml:space="preserve"> <i/></k>',
    '<e a="1>2"/>',
    '<!-- <n> -->',
  ];
  expect(indentXml(`<?xml version="1.0"?><r><g>${kept.join('')}</g></r><r/>`)).toBe(
    ['<?xml version="1.0"?>', '<r>', '  <g>', ...kept.map((line) => `    ${line}`), '  </g>', '</r>', '<r/>'].join(
      '\n',
    ),
  );
});

test('indenting changes white space alone', () => {
  const piece = fc.constantFrom(
    '<a>',
    '</a>',
    '<b c="d">',
    '</b>',
    '<e/>',
    ' ',
    'x',
    '<!--',
    '-->',
    '[',
    ']',
    '1',
    ',',
    '"',
  );
  fc.assert(
    fc.property(fc.string({ unit: piece }), (text) => {
      expect((indentText(text)?.text ?? text).replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
    }),
  );
});

test.each(['', '42', '{"a":}', '[1] and more', '<a>', '<a></b>', '<a/> text', '<3', '<img src=x onerror=alert(1)>'])(
  '%j is left as it is',
  (text) => expect(indentText(text)).toBeUndefined(),
);

test('deep nesting does not grow without bound', () => {
  const depth = 5000;
  expect(indentJson('['.repeat(depth) + ']'.repeat(depth)).length).toBeLessThan(depth * 150);
  expect(indentXml('<a>'.repeat(depth) + '</a>'.repeat(depth)).length).toBeLessThan(depth * 150);
});

test('hex rows are as long as the pane allows', () => {
  expect([20, 37, 80].map((width) => hexLayout(65_536, width).bytesPerRow)).toEqual([4, 8, 16]);
  const layout = hexLayout(100 * 1024 * 1024, 30);
  const bytes = Uint8Array.of(0, 0x41, 0xff);
  expect([hexOffset(255, layout), hexDigits(bytes, layout), hexLetters(bytes)]).toEqual([
    '00000FF',
    '00 41 FF    ',
    '.A.',
  ]);
});

test('zoom steps from wherever fitting left it, and fitting enlarges only as far as it may', () => {
  expect([steppedZoom(0.44, 1), steppedZoom(0.44, -1), steppedZoom(16, 1)]).toEqual([0.5, 0.25, 16]);
  const [small, large] = [
    { width: 10, height: 20 },
    { width: 100, height: 100 },
  ];
  expect([fittingZoom(large, small, 1), fittingZoom(small, large, 1), fittingZoom(small, large, Infinity)]).toEqual([
    0.1, 1, 5,
  ]);
});

test.each([
  ['ArrowRight', 3, 4],
  ['ArrowLeft', 0, 0],
  ['ArrowUp', 2, 2],
  ['ArrowDown', 7, 9],
  ['ArrowDown', 8, 8],
  ['PageUp', 5, 1],
  ['Home', 9, 0],
  ['a', 1, undefined],
])('%s in the gallery leads from %i to %s', (key, from, to) => {
  expect(movedTile(key, from, { count: 10, across: 4, height: 400 })).toBe(to);
});
