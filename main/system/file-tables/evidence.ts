/** A value and where it stands, to show the user. */
export interface Example {
  line: number;
  text: string;
}

/** Which of several ways to read a column, such as day first or month first, its values allow. */
export class Evidence<Way extends string> {
  /** The ways that could read every value so far. A value that none of them reads leaves the last ones standing. */
  possible: readonly Way[];
  /** The first value whose meaning depends on the way. */
  ambiguous: Example | undefined;
  /** The first value that contradicts those before it. */
  contradiction: Example | undefined;
  /** For each way that is not possible, the first value that it cannot read. */
  readonly against = new Map<Way, Example>();

  constructor(private readonly ways: readonly Way[]) {
    this.possible = ways;
  }

  /** The way that the values prove. */
  get proven(): Way | undefined {
    return this.possible.length === 1 && !this.contradiction ? this.possible[0] : undefined;
  }

  /** `readings` has an entry for each way, which is `undefined` where that way cannot read the value. */
  add(readings: readonly (string | undefined)[], example: Example): void {
    const readingOf = (way: Way): string | undefined => readings[this.ways.indexOf(way)];
    const left = this.possible.filter((way) => readingOf(way) !== undefined);
    if (left.length === 0) this.contradiction ??= example;
    else if (left.length < this.possible.length) {
      for (const way of this.possible) if (!left.includes(way)) this.against.set(way, example);
      this.possible = left;
    }
    if (!this.ambiguous && new Set(left.map(readingOf)).size > 1) this.ambiguous = example;
  }
}
