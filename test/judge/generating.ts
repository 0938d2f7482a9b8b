// Seeded choices, and the values that are awkward on every engine. A value is a function of `random` that gives text.

export function randomFrom(seed) {
  let state = [...String(seed)].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), 7);
  const below = (limit) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const stirred = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((stirred ^ (stirred >>> 15)) >>> 0) % limit;
  };
  const shuffled = (items) =>
    items
      .map((item) => [below(2 ** 30), item])
      .sort(([left], [right]) => left - right)
      .map(([, item]) => item);
  return { below, shuffled, pick: (items) => items[below(items.length)] };
}

export const oneOf =
  (...choices) =>
  (random) => {
    const choice = random.pick(choices);
    return typeof choice === 'function' ? choice(random) : String(choice);
  };

/** A template whose parts are values. */
export const made =
  (texts, ...parts) =>
  (random) =>
    texts.reduce((text, next, index) => text + oneOf(parts[index - 1])(random) + next);

export const mapped = (value, change) => (random) => change(value(random), random);
export const quoted = (value, prefix = '') => mapped(value, (text) => `${prefix}'${text.replaceAll("'", "''")}'`);
export const rarely = (rare, usual) => (random) => oneOf(random.below(12) === 0 ? rare : usual)(random);
export const whole = (least, most) => (random) => String(least + random.below(most - least + 1));

export const digits =
  (count, alphabet = '0123456789') =>
  (random) =>
    Array.from({ length: count }, () => random.pick(alphabet)).join('');

export const hex = (bytes) => digits(2 * bytes, '0123456789abcdef');
export const small = oneOf(whole(-3, 12), whole(-999, 9999));
export const integers = oneOf(small, small, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 1n, 1n - 2n ** 63n);
export const decimals = (places) => oneOf(small, made`${small}.5`, made`${small}.${digits(places)}`);
export const floats = oneOf(decimals(3), decimals(1), oneOf(0.1, 0.1 + 0.2, 1234567, 1e15, 1e-5, 1e-7, 1e21, -2.5e30));
export const singles = oneOf(decimals(2), oneOf(0.1, 0.15, 1234567, 1e-5, 1e-7, 1e10));
export const guid = made`${hex(4)}-${hex(2)}-${hex(2)}-${hex(2)}-${hex(6)}`;
export const blobs = oneOf('', '00', '4142', hex(1), hex(3), hex(32), hex(33), hex(1500));

export const words = oneOf('ada', 'Ada', 'ADA', 'ada ', 'bo', 'Bo', 'é', 'É', 'e', 'a_b', 'a%', 'Zoë', '10', '9', '');

export const texts = oneOf(
  words,
  made`${words}${words}`,
  oneOf(
    'NULL',
    "''",
    '""',
    '"quoted"',
    'abc\n',
    'a\tb',
    'a\r\nb',
    ' lead',
    '=1+1',
    '007',
    '1.10',
    '0x41',
    '50%',
    'a\\b',
  ),
  oneOf(
    '[a]',
    'a[b-c]',
    '水Ж',
    'ж',
    '😀',
    '<img src=x onerror=1>',
    '&amp;',
    '2025-01-31',
    'true',
    "O'Neil",
    '@p1',
    '?',
  ),
);

export const longTexts = rarely(made`${'é'.repeat(1100)}${texts}`, texts);

// Few days, so that many values share one; with ends of months and years, and the hour that New York's clocks skip.
export const day = oneOf(
  '1997-01-01',
  '1997-12-31',
  '1998-01-01',
  '2024-02-29',
  '2024-03-01',
  '2025-03-09',
  '1969-12-31',
);
export const minute = oneOf('00:00', '00:15', '02:30', '10:00', '23:59');
export const second = oneOf('00:00:00', made`${minute}:${oneOf('00', '01', '59')}`);
export const fraction = (places) =>
  oneOf('0'.repeat(places), '9'.repeat(places), '5'.padEnd(places, '0'), digits(places));
export const offset = oneOf('+00:00', '+05:45', '-08:00', '+14:00');
export const moment = made`${day} ${second}`;
export const fineMoment = (places) => made`${moment}.${fraction(places)}`;
