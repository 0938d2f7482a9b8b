import type { Table } from '../../../shared/catalog';
import { misuse } from '../../../shared/errors';
import { formatCount } from '../../../shared/values/text';
import type { Value } from '../../../shared/values/value';
import type { Connection } from '../../data/connection';
import { Bindings, readRows } from '../../data/statement';
import { quoteObject } from '../../providers/dialect';
import type { Pair } from './mapping';
import { type SourceRow, quoted } from './row-source';

/** Bounds the memory of what has been proven. Past it, the texts are simply looked for again. */
const MOST_REMEMBERED = 100_000;

/**
 * Some columns change text without a word, as a code page does with a letter that it lacks. Texts that the engine might
 * have changed are looked for in the table after they went in.
 */
export class TextProof {
  private readonly proven = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly table: Table,
    private readonly pairs: Pair[],
    private readonly lineName: string,
  ) {}

  async check(rows: SourceRow[], values: Value[][]): Promise<void> {
    const { writing } = this.connection.provider;
    for (const [index, pair] of this.pairs.entries()) {
      const isInDoubt = (value: Value | undefined): value is string =>
        typeof value === 'string' && writing.mayAlter(value, pair.column) && !this.proven.has(`${index} ${value}`);
      const texts = [...new Set(values.map((row) => row[index]).filter(isInDoubt))];
      if (texts.length === 0) continue;
      const stored = await this.storedForms(pair, texts);
      const changed = texts.find((text) => !stored.has(text.trimEnd()));
      if (changed !== undefined) {
        const line = rows[values.findIndex((row) => row[index] === changed)]?.line ?? 0;
        const cause = `${pair.column.name}, of type ${pair.column.dataType}, would not keep ${quoted(changed)} as it is`;
        throw misuse(
          `In ${this.lineName} ${formatCount(line)}, column ${pair.from.name}: ${cause}. Change the column's type.`,
          { line },
        );
      }
      if (this.proven.size > MOST_REMEMBERED) this.proven.clear();
      for (const text of texts) this.proven.add(`${index} ${text}`);
    }
  }

  private async storedForms({ column }: Pair, texts: string[]): Promise<Set<string>> {
    const { dialect, capabilities } = this.connection.provider;
    const bindings = new Bindings(capabilities.looseTypes);
    const name = dialect.quote(column.name);
    const list = texts.map((text) => bindings.add(text)).join(', ');
    const text = `SELECT ${name} FROM ${quoteObject(dialect, this.table)} WHERE ${dialect.comparable(name, column)} IN (${list})`;
    const rows = await readRows(this.connection, { text, parameters: bindings.parameters });
    return new Set(rows.map(([value]) => String(value).trimEnd()));
  }
}
