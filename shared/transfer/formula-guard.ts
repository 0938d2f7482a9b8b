/** Text that is already guarded gets one more apostrophe, so that taking one off always gives the original. */
const FORMULA = /^'*\s*[=+\-@][^]/;
const NUMBER = /^[+-]\d+(\.\d+)?(e[+-]?\d+)?$/i;

/** Puts an apostrophe before text that a spreadsheet would run as a formula. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && guardFormula(text.slice(1)) === text ? text.slice(1) : text;
}
