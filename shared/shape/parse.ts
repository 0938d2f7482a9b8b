import { misuse } from '../errors';
import { isWord } from '../sql/statements';
import type { Syntax } from '../sql/syntax';
import { type Shape, type ShapeChild, placeText } from './shape';
import { TokenReader } from './token-reader';

export const SHAPE_LIMITS = { depth: 32, children: 256 } as const;

const AGGREGATES = ['SUM', 'AVG', 'MIN', 'MAX', 'COUNT', 'STDEV', 'ANY'];
const KEYWORDS = ['SHAPE', 'APPEND', 'RELATE', 'TO', 'AS', 'COMPUTE', 'BY'];

/** The rest of the MSDataShape language, each with what to write in its place. */
const REMEDIES: Record<string, string> = {
  COMPUTE: 'Use GROUP BY within the braces, and APPEND the rows of each group.',
  TABLE: 'Write {SELECT * FROM …} in its place.',
  PARAMETER: 'Select all the child rows, and RELATE to one of their columns.',
  NEW: 'Add the column to the SELECT.',
  CALC: 'Add the expression to the SELECT.',
  ...Object.fromEntries(AGGREGATES.map((name) => [name, 'Compute the aggregate in the SELECT.'])),
};

class Parser {
  private chapters = 0;

  constructor(private readonly reader: TokenReader) {}

  /** From after the word SHAPE. */
  shape(depth: number): Shape {
    const { reader } = this;
    const { command, children } = this.rows(depth);
    this.refuse('COMPUTE');
    if (!reader.take('APPEND')) return { command, children };
    do children.push(this.child(depth, children));
    while (reader.take(','));
    this.refuse('COMPUTE');
    return { command, children };
  }

  /** A command or a SHAPE. Its alias serves only the parts of the language that are refused, and so is dropped. */
  private rows(depth: number): Shape {
    const { reader } = this;
    if (depth > SHAPE_LIMITS.depth) throw reader.error(`A SHAPE can nest ${SHAPE_LIMITS.depth} deep at most.`);
    if (reader.take('SHAPE')) return this.shape(depth + 1);
    this.refuse('TABLE');
    let shape: Shape;
    if (reader.next?.text === '{') shape = { command: reader.command(), children: [] };
    else if (reader.take('(')) {
      shape = this.rows(depth + 1);
      reader.expect(')');
    } else if (isWord(reader.next, 'APPEND')) {
      throw this.refusal('APPEND without a parent command (a fabricated recordset)', 'Put a {SELECT …} before it.');
    } else if (this.isAtName()) {
      throw this.refusal('A name in place of a command (reshaping)', 'Write the {SELECT …} in braces.');
    } else throw reader.unexpected('a command in braces');
    this.alias();
    return shape;
  }

  private child(depth: number, siblings: ShapeChild[]): ShapeChild {
    const { reader } = this;
    this.refuse('NEW', 'CALC', ...AGGREGATES);
    if (++this.chapters > SHAPE_LIMITS.children) {
      throw reader.error(`A SHAPE can have ${SHAPE_LIMITS.children} children at most.`);
    }
    const number = this.chapters;
    reader.expect('(', '( and a child command');
    const child: ShapeChild = { name: '', shape: this.rows(depth), parentKey: [], childKey: [] };
    reader.expect('RELATE');
    do {
      child.parentKey.push(reader.name('a column of the parent'));
      reader.expect('TO');
      this.refuse('PARAMETER');
      child.childKey.push(reader.name('a column of the child'));
    } while (reader.take(','));
    reader.expect(')', 'a comma or )');
    const { place } = reader;
    const name = this.alias() ?? `Chapter${number}`;
    if (siblings.some((sibling) => sibling.name.toLowerCase() === name.toLowerCase())) {
      throw reader.error(`Two children are named ${name}. Give each a name of its own.`, place);
    }
    return { ...child, name };
  }

  private alias(): string | undefined {
    const { reader } = this;
    return reader.take('AS') || this.isAtName() ? reader.name('a name').name : undefined;
  }

  private isAtName(): boolean {
    const { next } = this.reader;
    return next?.kind === 'name' || (next?.kind === 'word' && !isWord(next, ...KEYWORDS));
  }

  private refuse(...words: string[]): void {
    const word = words.find((candidate) => isWord(this.reader.next, candidate));
    if (word) throw this.refusal(word, REMEDIES[word] ?? '');
  }

  private refusal(what: string, remedy: string): Error {
    const { place } = this.reader;
    return misuse(`${what} is not supported (${placeText(place)}). ${remedy}`, {
      code: 'SHAPE_UNSUPPORTED',
      line: place.line,
    });
  }
}

/** Gives nothing for a text that does not start with SHAPE. An error's `line` is within the text. */
export function parseShape(text: string, syntax: Syntax): Shape | undefined {
  const reader = new TokenReader(text, syntax);
  if (!reader.take('SHAPE')) return undefined;
  const shape = new Parser(reader).shape(1);
  const isEnded = reader.take(';');
  while (reader.take(';'));
  if (!reader.next) return shape;
  if (!isEnded) throw reader.unexpected(shape.children.length > 0 ? 'a comma or the end' : 'APPEND or the end');
  const remedy = syntax.batchSeparator ? `Put ${syntax.batchSeparator} after it.` : 'Run what follows by itself.';
  throw reader.error(`A SHAPE must be the only statement of its command. ${remedy}`);
}
