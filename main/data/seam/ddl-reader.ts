/** Reads constraints and indexes from DDL that an engine has stored or printed, and so has already accepted. */
import { unquoted } from '../../../shared/sql/names';
import { isWord } from '../../../shared/sql/statements';
import type { Syntax } from '../../../shared/sql/syntax';
import { type Token, nesting, tokenize } from '../../../shared/sql/tokens';
import {
  type ConflictAction,
  type Constraint,
  type ForeignKeyDesign,
  type IndexDesign,
  type IndexLayout,
  type KeyDesign,
  type KeyPart,
  type ReferentialAction,
  stated,
} from '../../../shared/table-design';

const ACTIONS: ReferentialAction[] = ['restrict', 'cascade', 'set null', 'set default'];
const CONFLICTS: ConflictAction[] = ['rollback', 'abort', 'fail', 'ignore', 'replace'];

/** A stretch of DDL that is used up as it is read. Phrases are keywords with one space between them. */
export class DdlText {
  private constructor(
    private readonly sql: string,
    private readonly tokens: Token[],
  ) {}

  static of(sql: string, syntax: Syntax): DdlText {
    return new DdlText(
      sql,
      [...tokenize(sql, syntax)].filter(({ kind }) => kind !== 'comment'),
    );
  }

  get length(): number {
    return this.tokens.length;
  }

  /** What is left, as it was written. */
  get text(): string {
    return this.sql.slice(this.tokens[0]?.start ?? 0, this.tokens.at(-1)?.end ?? 0);
  }

  sees(phrase: string, at: number = 0): boolean {
    return phrase.split(' ').every((word, index) => {
      const token = this.tokens.at(at + index);
      return token?.kind === 'symbol' ? token.text === word : isWord(token, word.toUpperCase());
    });
  }

  take(phrase: string): boolean {
    return this.sees(phrase) && this.next(phrase.split(' ').length).length > 0;
  }

  takeLast(phrase: string): boolean {
    const count = phrase.split(' ').length;
    return this.length > count && this.sees(phrase, -count) && this.next(count, -count).length > 0;
  }

  /** A negative `at` counts from the end. */
  next(count: number = 1, at: number = 0): DdlText {
    return new DdlText(this.sql, this.tokens.splice(at, count));
  }

  name(): string {
    const token = this.tokens.shift();
    return token ? unquoted(token) : '';
  }

  /** Up to the first of these phrases outside parentheses, passing over at least `least` tokens. */
  until(phrases: string[], least: number = 0): DdlText {
    let [count, depth] = [0, 0];
    for (const token of this.tokens) {
      if (depth === 0 && count >= least && phrases.some((phrase) => this.sees(phrase, count))) break;
      depth += nesting(token);
      count++;
    }
    return this.next(count);
  }

  /** What is inside the parentheses that open here. Empty if none do. */
  group(): DdlText {
    if (!this.take('(')) return this.next(0);
    const inside = this.until([')']);
    this.take(')');
    return inside;
  }

  /** The same, divided at its commas. */
  list(): DdlText[] {
    const [inside, items] = [this.group(), [] as DdlText[]];
    for (; inside.length > 0; inside.take(',')) items.push(inside.until([',']));
    return items;
  }

  names(): string[] {
    return this.list().map((item) => item.name());
  }
}

/** Engines differ in what may stand in a key's list. */
export type PartReader = (text: DdlText) => KeyPart;

export function readConflict(text: DdlText): { onConflict?: ConflictAction } {
  return stated({ onConflict: text.take('ON CONFLICT') && CONFLICTS.find((action) => text.take(action)) });
}

export function readDeferral(text: DdlText): Pick<Constraint, 'deferral'> {
  const isDeferrable = !text.take('NOT DEFERRABLE') && text.take('DEFERRABLE');
  const isDeferred = !text.take('INITIALLY IMMEDIATE') && text.take('INITIALLY DEFERRED');
  return isDeferrable ? { deferral: isDeferred ? 'deferred' : 'immediate' } : {};
}

function readLayout(text: DdlText, readPart: PartReader): IndexLayout {
  const saysFirst = text.take('NULLS NOT DISTINCT');
  return {
    parts: text.list().map(readPart),
    ...stated({
      included: text.take('INCLUDE') && text.names(),
      nullsNotDistinct: saysFirst || text.take('NULLS NOT DISTINCT'),
      settings: text.take('WITH') && text.list().map((setting) => setting.text),
    }),
  };
}

function readKey(text: DdlText, kind: KeyDesign['kind'], readPart: PartReader, column?: string): KeyDesign {
  if (column === undefined) return { kind, ...readLayout(text, readPart), ...readConflict(text) };
  const isDescending = !text.take('ASC') && text.take('DESC');
  return { kind, parts: [{ column, ...stated({ isDescending }) }], ...readConflict(text) };
}

function readReferences(text: DdlText, columns: string[]): ForeignKeyDesign {
  text.take('REFERENCES');
  const first = text.name();
  const parent = text.take('.') ? { schema: first, name: text.name() } : { schema: '', name: first };
  const key: ForeignKeyDesign = { kind: 'foreignKey', columns, parent, parentColumns: text.names() };
  const action = (): ReferentialAction | false | undefined =>
    !text.take('NO ACTION') && ACTIONS.find((phrase) => text.take(phrase));
  for (;;) {
    if (text.take('MATCH')) key.match = text.name().toLowerCase();
    else if (text.take('ON DELETE')) Object.assign(key, stated({ onDelete: action(), setOnDelete: text.names() }));
    else if (text.take('ON UPDATE')) Object.assign(key, stated({ onUpdate: action() }));
    else if (text.take('ON INSERT')) action();
    else return key;
  }
}

function readRule(text: DdlText, readPart: PartReader, column?: string): Constraint | undefined {
  if (text.take('PRIMARY KEY')) return readKey(text, 'primaryKey', readPart, column);
  if (text.take('UNIQUE')) return readKey(text, 'unique', readPart, column);
  if (text.take('FOREIGN KEY')) return readReferences(text, text.names());
  if (column !== undefined && text.sees('REFERENCES')) return readReferences(text, [column]);
  if (!text.take('CHECK')) return undefined;
  const condition = text.group().text;
  // A check may have a conflict clause, which does nothing.
  readConflict(text);
  return { kind: 'check', condition, ...stated({ isNotInherited: text.take('NO INHERIT') }) };
}

/** The constraint that starts here, after its name. `column` is given within a column's definition. */
export function readConstraint(text: DdlText, readPart: PartReader, column?: string): Constraint | undefined {
  const rule = readRule(text, readPart, column);
  return rule && { ...rule, ...readDeferral(text) };
}

/** From a whole CREATE INDEX. */
export function readIndex(text: DdlText, name: string, readPart: PartReader): IndexDesign {
  const isUnique = text.take('CREATE UNIQUE');
  text.until(['USING', '(']);
  const method = text.take('USING') && text.next().text;
  const layout = readLayout(text, readPart);
  return { name, ...layout, ...stated({ isUnique, method, filter: text.take('WHERE') && text.text }) };
}
