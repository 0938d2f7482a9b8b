import { isWord } from './statements';
import type { Token } from './tokens';

/** Reserved words that open a statement, in a language whose statements need no semicolon between them. */
const OPENERS = new Set(
  `ALTER BACKUP BEGIN BREAK CHECKPOINT CLOSE COMMIT CONTINUE CREATE DBCC DEALLOCATE DECLARE DELETE DENY DROP EXEC EXECUTE
   FETCH GOTO GRANT IF INSERT KILL MERGE OPEN PRINT RAISERROR RESTORE RETURN REVERT REVOKE ROLLBACK SAVE SELECT SET
   THROW TRUNCATE UPDATE USE WAITFOR WHILE`.split(/\s+/),
);

export function opensStatement(token: Token | undefined): boolean {
  return token?.kind === 'word' && OPENERS.has(token.text.toUpperCase());
}

/** The change in depth of parentheses at a token. */
export function nesting({ text }: Token): number {
  if (text === '(') return 1;
  return text === ')' ? -1 : 0;
}

/** A batch that defines code to be run later: nothing in it runs now, and its variables are its own. */
export function definesCode(tokens: readonly Token[]): boolean {
  if (!isWord(tokens[0], 'CREATE', 'ALTER')) return false;
  const kind = tokens.slice(1, 5).find((token) => !isWord(token, 'OR', 'ALTER', 'REPLACE', 'TEMP', 'TEMPORARY'));
  return isWord(kind, 'PROC', 'PROCEDURE', 'FUNCTION', 'TRIGGER', 'VIEW', 'RULE', 'POLICY');
}

/** BEGIN also opens a block, where a language has blocks. */
export function beginsTransaction(tokens: readonly Token[], index: number): boolean {
  return isWord(tokens[index], 'BEGIN') && isWord(tokens[index + 1], 'TRAN', 'TRANSACTION', 'DISTRIBUTED');
}
