import type Database from 'better-sqlite3';
import { isWord, splitStatements } from '../../../../../shared/sql/statements';
import type { Token } from '../../../../../shared/sql/tokens';
import { syntax } from '../sql/syntax';
import type { StoredValue } from '../sql/values';

export type Prepared = Database.Statement<unknown[], StoredValue[]>;

export interface ScriptStatement {
  text: string;
  start: number;
  markers: Token[];
  /** It starts as a statement that changes rows does; a WITH can still turn out to be a SELECT. */
  mayChangeRows: boolean;
  /** Kept for statements that change rows, which an import runs again and again. */
  prepared?: Prepared;
}

/** Remembers the last text, so that a repeated command is split and prepared once. */
export class ScriptCache {
  private text = '';
  private statements: ScriptStatement[] = [];

  parse(text: string): ScriptStatement[] {
    if (text === this.text) return this.statements;
    this.text = text;
    this.statements = Array.from(splitStatements(text, syntax), (statement) => ({
      text: statement.text,
      start: statement.start,
      markers: statement.tokens.filter((token) => token.kind === 'parameter'),
      mayChangeRows: isWord(statement.tokens[0], 'INSERT', 'UPDATE', 'DELETE', 'REPLACE', 'WITH'),
    }));
    return this.statements;
  }
}
