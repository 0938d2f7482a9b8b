const PLAIN_DECIMAL = /^-?(0|[1-9]\d{0,299})(\.\d{1,300})?$/;

/** True for a plain decimal of at most 15 significant digits, which is what Excel and a float give back unchanged. */
export function fitsDouble(decimal: string): boolean {
  return PLAIN_DECIMAL.test(decimal) && decimal.replace(/\D/g, '').replace(/^0+|0+$/g, '').length <= 15;
}
