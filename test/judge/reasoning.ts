// How a person would compare what the grid shows. This file imports nothing, so it shares no mistake with the product.
//
// A kind reads a shown text as a place: a `key` to order by, and a `group`. Values of different groups, such as a number
// and the word n/a, are unequal and have no order between them.

const sign = (left, right) => (left < right ? -1 : left > right ? 1 : 0);

/** Part by part, and a key that is the start of another comes first. */
function compareKeys(left, right) {
  const at = left.findIndex((part, index) => index >= right.length || part !== right[index]);
  return at < 0 || at >= right.length ? sign(left.length, right.length) : sign(left[at], right[at]);
}

/** Nothing where the two have no order. */
export const comparePlaces = (left, right) =>
  left.group === right.group ? compareKeys(left.key, right.key) : undefined;

/** A byte that is not valid UTF-8 is held as a lone surrogate. */
const utf8 = (text) =>
  [...text].flatMap((one) => (/^[\udc80-\udcff]$/u.test(one) ? one.charCodeAt(0) - 0xdc00 : [...Buffer.from(one)]));

const stray = (shown) => ({ group: 'stray', key: utf8(shown) });

/** A kind's `inResults` stands in for it in a query's result, which is compared without the engine that gave it. */
const kindOf = (read, more = {}) => ({ read: (shown, rank) => read(shown, rank) ?? stray(shown), ...more });
const ordered = (keyOf, more = {}) => kindOf((shown) => keyOf(shown) && { group: 'own', key: keyOf(shown) }, more);

export const characters = ordered(utf8);
export const ownOrder = (keyOf) => ordered(keyOf, { inResults: characters });
export const folded = (fold) => ownOrder((shown) => utf8(fold(shown)));
export const listed = (...names) => ownOrder((shown) => [names.indexOf(shown)]);

/** Where the order is the engine's own affair, as in a language's collation, the raw driver is asked for each rank. */
export const engineOrder = kindOf((_, rank) => ({ group: 'own', key: [rank] }), {
  needsRanks: true,
  inResults: characters,
});

export const booleans = ordered((shown) => ({ false: [0], true: [1] })[shown]);
export const bytes = ordered(
  (shown) => (/^0x[\dA-F]*$/.test(shown) && [...Buffer.from(shown.slice(2), 'hex')]) || undefined,
);
/** T-SQL fills the shorter of two binary values with zeros. */
export const zeroFilledBytes = { read: (shown) => bytes.read(shown.replace(/(00)+$/, '')), inResults: bytes };
export const guids = ordered((shown) =>
  /^\{?[\da-f-]{36}\}?$/i.test(shown) ? utf8(shown.toLowerCase().replace(/[{}]/g, '')) : undefined,
);

/** Enough decimal places for the smallest float. */
const PLACES = 400;
const ONE = 10n ** BigInt(PLACES);

/** In units of 1 / ONE, whatever its format. */
function amountOf(shown) {
  const [, whole, fraction = '', exponent = 0, percent] =
    /^(-?\d+)(?:\.(\d+))?(?:e([+-]?\d+))?(%)?$/.exec(shown.replace(/[$,]/g, '')) ?? [];
  const power = PLACES - fraction.length + Number(exponent) - (percent ? 2 : 0);
  return whole && BigInt(whole + fraction) * 10n ** BigInt(power);
}

const BEYOND_NUMBERS = { '-Infinity': [-1], Infinity: [1], NaN: [2] };
const numberKey = (shown) => (amountOf(shown) === undefined ? BEYOND_NUMBERS[shown] : [0, amountOf(shown)]);

const amounts = {
  isSummed: true,
  /** Each with the decimal places that it leaves of an amount. */
  formats: [
    { format: 'number' },
    { format: 'number', places: 1, kept: 1 },
    { format: 'percent' },
    { format: 'percent', places: 0, kept: 2 },
    { format: 'currency', kept: 2 },
  ],
  /** A filter refuses 1,234, which some would read as a fraction. */
  typed: (shown) => shown.replaceAll(',', ''),
  /** Just beside it, with more decimals than a column may keep. */
  variants: (shown) => (/^-?\d{1,6}(\.\d{1,4})?$/.test(shown) ? [`${shown}${shown.includes('.') ? '' : '.00'}5`] : []),
};

/** NaN comes last, as PostgreSQL has it. In a result it is only a word. */
export const numbers = ordered(numberKey, {
  ...amounts,
  inResults: ordered((shown) => (shown === 'NaN' ? undefined : numberKey(shown)), amounts),
});

/** A column without a type. What looks like a number is one, whether or not it is stored as text. */
const isNumeral = (shown) => /^-?\d+(\.\d+)?$/.test(shown);
export const anything = kindOf((shown) =>
  isNumeral(shown)
    ? { group: 'own', key: numberKey(shown) }
    : { group: /^0x/.test(shown) ? 'stray' : 'text', key: utf8(shown) },
);

/** Text without a declared type, as an expression gives it. Two numerals are compared as numbers. */
export const untypedText = {
  ...anything,
  compareTyped: (shown, typed) =>
    isNumeral(shown) && isNumeral(typed)
      ? compareKeys(numberKey(shown), numberKey(typed))
      : compareKeys(utf8(shown), utf8(typed)),
};

const MOMENT =
  /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[ T](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)?)?)? ?(Z|[+-]\d\d:\d\d(?::\d\d)?)?( BC)?$/;
const START_OF_YEAR = [0, 1, 1, 0, 0, 0, 0];

/** From the year down to the nanosecond, as far as they are written. */
function partsOf(shown) {
  if (/^-?infinity$/.test(shown)) return { parts: [shown[0] === '-' ? -Infinity : Infinity] };
  const [, year, ...rest] = MOMENT.exec(shown) ?? [];
  if (!year) return undefined;
  const [fraction, zone, era] = rest.slice(5);
  const parts = [era ? 1 - year : year, ...rest.slice(0, 5), fraction?.padEnd(9, '0')];
  return { parts: parts.filter((part) => part !== undefined).map(Number), zone };
}

const filled = (parts) => START_OF_YEAR.map((start, index) => parts[index] ?? start);

/** A moment without an offset counts as UTC. */
function inUtc({ parts, zone = 'Z' }) {
  const [year, month, day, hour, minute, second, nanosecond] = filled(parts);
  if (zone === 'Z') return filled(parts);
  const [hours, minutes, seconds = 0] = zone.slice(1).split(':').map(Number);
  const way = zone[0] === '-' ? -1 : 1;
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  date.setUTCHours(hour - way * hours, minute - way * minutes, second - way * seconds);
  const days = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  return [...days, date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds(), nanosecond];
}

const momentKey = (shown) => (shown.length >= 8 && partsOf(shown) ? inUtc(partsOf(shown)) : undefined);
const isInOurEra = (shown) => !/infinity|BC/.test(shown);

const periods = {
  /** A filter refuses the others, and says so. */
  isTypable: isInOurEra,
  formats: [{ format: 'date' }, { format: 'dateTime' }],
  /** Its year, month, day and minute. */
  variants: (shown) => [4, 7, 10, 10, 16].map((length) => shown.slice(0, length)),
  /** A day means the whole day, and so for a year or a second. Without an offset, it means the clock that is shown. */
  compareTyped(shown, typed) {
    const [value, wanted] = [partsOf(shown), partsOf(typed)];
    const [left, right] = wanted.zone ? [inUtc(value), inUtc(wanted)] : [filled(value.parts), wanted.parts];
    return compareKeys(left.slice(0, wanted.parts.length), right.slice(0, wanted.parts.length));
  },
};

/** In a result, infinity and the years BC are only words. */
export const moments = ordered(momentKey, {
  ...periods,
  inResults: ordered((shown) => (isInOurEra(shown) ? momentKey(shown) : undefined), periods),
});

const onSomeDay = (time) => `2000-01-01 ${time}`;

export const times = ordered((shown) => partsOf(onSomeDay(shown)) && filled(partsOf(onSomeDay(shown)).parts), {
  variants: (shown) => [shown.slice(0, 5)],
  compareTyped: (shown, typed) => moments.compareTyped(onSomeDay(shown), onSomeDay(typed)),
});

/** What each comparison says of an order, which is undefined for NULL and for a value of another group. */
export const COMPARISONS = {
  equals: (order) => order === 0,
  notEquals: (order) => order !== 0,
  less: (order) => order < 0,
  atMost: (order) => order <= 0,
  greater: (order) => order > 0,
  atLeast: (order) => order >= 0,
};

const lower = (text) => text?.toLowerCase();

/** `text` is undefined for NULL, and for a BLOB of which only the size is shown. */
export const MATCHES = {
  contains: (text, part) => lower(text)?.includes(lower(part)) ?? false,
  notContains: (text, part) => !MATCHES.contains(text, part),
  startsWith: (text, part) => lower(text)?.startsWith(lower(part)) ?? false,
  endsWith: (text, part) => lower(text)?.endsWith(lower(part)) ?? false,
};

/** The first two of these places that are out of order. NULLs, and the values of any one group, must stay together. */
export function firstDisorder(places, descending) {
  const last = new Map();
  const runs = places.filter((place, index) => index === 0 || !place !== !places[index - 1]).length;
  if (runs > 2) return 'NULLs among the values';
  for (const [index, place] of places.entries()) {
    const before = last.get(place?.group);
    const isJudged = place && place.group !== 'stray' && before !== undefined;
    if (isJudged && comparePlaces(places[before], place) === (descending ? -1 : 1)) return [before, index];
    last.set(place?.group, index);
  }
  return undefined;
}

/**
 * Whether a total is the sum of these texts, divided by `count`, to within half of the last of `places` decimals.
 * An engine that adds floats as floats keeps only `digits` of the amounts' size.
 */
export function isTotalOf(total, texts, { count = 1, places = PLACES, digits = Infinity }) {
  const beyond = texts.filter((text) => text in BEYOND_NUMBERS);
  if (beyond.length > 0) return total === String(beyond.reduce((sum, text) => sum + Number(text), 0));
  const sum = texts.reduce((sum, text) => sum + amountOf(text), 0n);
  if (amountOf(total) === undefined) return false;
  const sizeOf = (amount) => (amount < 0n ? -amount : amount);
  const size = texts.reduce((size, text) => size + sizeOf(amountOf(text)), 0n);
  const lost = digits === Infinity ? 0n : size / 10n ** BigInt(digits);
  return sizeOf(amountOf(total) * BigInt(count) - sum) <= (BigInt(count) * ONE) / 10n ** BigInt(places) / 2n + lost;
}
