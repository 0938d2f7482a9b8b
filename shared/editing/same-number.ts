/** The digits from the first to the last that is not zero. Rounding changes them, and no change of spelling does. */
export function significantDigits(numeral: string): string {
  return numeral
    .replace(/(?<=[\d.])e[+-]?\d+\s*$/i, '')
    .replace(/\D/g, '')
    .replace(/^0+|(?<!0)0+$/g, '');
}

const MOST_PRINTED_DIGITS = 100;

/** True when a float reads back as the numeral, written in its shortest form or with as many digits as the numeral has. */
export function floatHolds(float: number, numeral: string): boolean {
  const digits = significantDigits(numeral);
  if (digits === significantDigits(String(float))) return true;
  if (digits === '' || digits.length > MOST_PRINTED_DIGITS) return false;
  return digits === significantDigits(float.toPrecision(digits.length));
}
