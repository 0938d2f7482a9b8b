import type { Batch } from './batches';
import { opensStatement } from './keywords';
import { isWord } from './statements';
import type { Token } from './tokens';

const WRITING_WORDS =
  `ADD ALTER BACKUP BULK CALL CREATE DBCC DELETE DENY DISABLE DROP ENABLE EXEC EXECUTE GRANT INSERT INTO KILL
  MERGE OPENDATASOURCE OPENQUERY OPENROWSET RECEIVE RECONFIGURE RESTORE REVOKE SEND SHUTDOWN TRUNCATE UPDATE UPDATETEXT
  WRITETEXT`.split(/\s+/);

/** A server needs no space between a number and the next word. */
const WORD_AFTER_NUMBER = new RegExp(`(?:${WRITING_WORDS.join('|')})$`, 'i');

/** Temporary tables and variables belong to the session, not to the database. */
function writesToSession(tokens: readonly Token[], index: number): boolean {
  if (isWord(tokens[index], 'EXEC', 'EXECUTE', 'CALL')) return false;
  let at = index + 1;
  while (isWord(tokens[at], 'INTO', 'FROM', 'TABLE', 'IF', 'EXISTS')) at++;
  const isList = isWord(tokens[index], 'DROP') && tokens[at + 1]?.text === ',';
  return /^[#@]/.test(tokens[at]?.text ?? '') && !isList;
}

/**
 * The first word that could write, for an engine that has no read-only sessions. It errs towards refusing: a procedure
 * can do anything, and a batch that starts with a bare name runs one.
 */
export function firstWrite({ tokens }: Batch): Token | undefined {
  const first = tokens.find((token) => token.text !== ';');
  if (first && first.text !== '(' && !opensStatement(first) && !isWord(first, 'WITH', 'SHAPE')) return first;
  return tokens.find((token, index) => {
    if (token.kind === 'number') return WORD_AFTER_NUMBER.test(token.text);
    if (isWord(token, 'NEXT')) return isWord(tokens[index + 1], 'VALUE');
    return isWord(token, ...WRITING_WORDS) && !writesToSession(tokens, index);
  });
}
