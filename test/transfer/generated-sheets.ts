import fc from 'fast-check';

const WORDS = {
  'utf-8': ['Zoë', '水', 'Ann'],
  'utf-16le': ['Жук', 'Ann'],
  'windows-1252': ['José', 'Müller', 'Crème', 'Søren'],
  'windows-1250': ['Dvořák', 'Łódź', 'Győr', 'Müller'],
  'windows-1251': ['Москва', 'Омск'],
  'windows-1254': ['Ayşe', 'Doğan', 'Gül'],
  macintosh: ['Café', 'Müller', 'Peña'],
};
/** Each list has different values that a careless reading makes one. */
const LOOKALIKES = [
  ['1.1', '1.10', '1.2', '2', '2.0'],
  ['1,2', '3', '1,20', '12'],
  ['007', '7', '+7', '7.'],
  ['1,000', '1000', '1.000', '1', '1 000'],
  ['Y', 'y', 'true', 'TRUE', 'True'],
  ['(5)', '-5', '5-', '-5.50', '(5.5)', '-5.5'],
  ['2024-03-25', '25/03/2024', '25/3/2024', '25 Mar 2024', '2024-03-25 00:00', '25/03/24'],
  ['9007199254740993', '9007199254740992', '1e-3', '0.001', '0.1', '0.10000000000000001'],
  ['10:00:00', '10:00:00.0', '10:00:00 AM'],
];
const HEADINGS = {
  plain: ['Name', 'City', 'Amount', 'Status', 'Notes'],
  marked: ['# name', 'city', 'amount', 'status', 'notes'],
  rare: ['Grower', 'Orchard', 'Harvest', 'Ripeness', 'Crate'],
};
const TITLES = [
  ['Report'],
  ['Harvest of the year'],
  ['Made by:', 'Nobody'],
  ['Printed', '2031-05-06'],
  ['# a remark'],
  [],
];
const FOOTERS = [['Total', 999], ['Source: our own count'], ['End'], []];

const small = fc.nat(30);
const sometimes = (value) => fc.option(value, { freq: 2, nil: undefined });
const letters = (number) => [...String(number)].map((digit) => 'abcdefghij'[digit]).join('');

const plans = fc.record({
  encoding: fc.constantFrom(...Object.keys(WORDS)),
  kinds: fc.array(fc.oneof(fc.constantFrom('word', 'number', 'date'), fc.constantFrom(...LOOKALIKES)), {
    maxLength: 4,
  }),
  picks: fc.array(fc.array(small, { minLength: 4, maxLength: 4 }), { minLength: 2, maxLength: 14, size: 'max' }),
  hasNumericKey: fc.boolean(),
  headings: fc.constantFrom('plain', 'plain', 'marked', 'rare', 'none'),
  titles: fc.array(fc.constantFrom(...TITLES), { maxLength: 3 }),
  footers: fc.array(fc.constantFrom(...FOOTERS), { maxLength: 2 }),
  gaps: fc.array(small, { maxLength: 2 }),
  repeatAt: sometimes(sometimes(small)),
  side: sometimes(fc.record({ at: small, gap: fc.nat(2), width: fc.integer({ min: 1, max: 6 }), height: fc.nat(5) })),
  indent: fc.constantFrom(0, 0, 0, 1),
});

function build({ encoding, kinds, picks, hasNumericKey, headings, titles, footers, gaps, repeatAt, side, indent }) {
  const words = WORDS[encoding];
  const cell = (kind, pick) => {
    if (pick % 7 === 6) return null;
    if (kind === 'word') return words[pick % words.length];
    if (kind === 'number') return pick * 1.5;
    return kind === 'date' ? `2024-05-${pick < 9 ? '0' : ''}${pick + 1}` : kind[pick % kind.length];
  };
  const records = picks.map((row, index) => [
    hasNumericKey ? 5000 + index : `K${letters(index)}`,
    ...kinds.map((kind, at) => cell(kind, row[at])),
  ]);
  const header = HEADINGS[headings]?.slice(0, kinds.length + 1);
  const body = [...records];
  if (header && repeatAt !== undefined) body.splice(1 + (repeatAt % body.length), 0, header);
  for (const gap of gaps) body.splice(gap % (body.length + 1), 0, []);
  const rows = [...titles, ...(header ? [header] : []), ...body, ...footers].map((row) => [...row]);
  // A list of one column with a summary right beside it cannot be told from a table under a title.
  const gap = Math.max(side?.gap ?? 0, Number(kinds.length === 0));
  const top = side ? titles.length + (side.at % (rows.length - titles.length + 3)) : 0;
  for (let down = 0; side && down <= side.height; down++) {
    while (rows.length <= top + down) rows.push([]);
    const left = Math.max(kinds.length + 1, rows[top + down].length) + gap;
    for (let across = 0; across < side.width; across++)
      rows[top + down][left + across] =
        down > 0 && across > 0 ? 700 + down * 10 + across : `Side ${letters(down * 10 + across)}`;
  }
  const placed = rows.map((row) => {
    const cells = [...Array(indent).fill(null), ...Array.from(row, (value) => value ?? null)];
    return cells.slice(0, cells.findLastIndex((value) => value !== null) + 1);
  });
  return { encoding, rows: placed, records };
}

/** A table with titles, gaps, remarks at its side and footers. Each of its `records` starts with a key of its own. */
export const untidySheets = plans.map(build);
