/** The shortest decimal that a 32-bit float stands for: 0.15 rather than 0.15000000596046448. */
export function shortestSingle(value: number): number {
  for (let digits = 1; digits <= 9 && value !== 0; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}
