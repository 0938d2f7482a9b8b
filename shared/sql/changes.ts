import { type Batch, lineOf, splitBatches } from './batches';
import { definesCode, nesting, opensStatement } from './keywords';
import { isWord } from './statements';
import type { Syntax, Token } from './tokens';

export interface UnfilteredChange {
  verb: string;
  line: number;
}

/** UPDATE and DELETE are also words of foreign keys, permissions, locks, upserts and MERGE. */
function opensChange(tokens: readonly Token[], index: number): boolean {
  const [previous, next] = [tokens[index - 1], tokens[index + 1]];
  if (!isWord(tokens[index], 'UPDATE', 'DELETE') || !next) return false;
  if (isWord(previous, 'FOR', 'KEY', 'DO', 'THEN', 'GRANT', 'DENY', 'REVOKE', 'AS', 'EXPLAIN', 'PLAN')) return false;
  if (previous && [',', '.', '='].includes(previous.text)) return false;
  return !isWord(next, 'STATISTICS') && !(isWord(previous, 'ON') && isWord(next, 'CASCADE', 'SET', 'NO', 'RESTRICT'));
}

function hasWhere(tokens: readonly Token[], index: number, syntax: Syntax): boolean {
  let depth = 0;
  let awaitsSet = isWord(tokens[index], 'UPDATE');
  for (let at = index + 1, token = tokens[at]; token && depth >= 0 && token.text !== ';'; token = tokens[++at]) {
    depth += nesting(token);
    if (depth > 0) continue;
    if (isWord(token, 'WHERE')) return true;
    if (awaitsSet && isWord(token, 'SET')) awaitsSet = false;
    else if (syntax.batchSeparator && opensStatement(token)) return false;
  }
  return false;
}

/** The UPDATE and DELETE statements that would touch every row. A WHERE inside a subquery does not count. */
export function unfilteredChanges(sql: string, syntax: Syntax, firstLine: number = 1): UnfilteredChange[] {
  if (!/update|delete/i.test(sql)) return [];
  const found: UnfilteredChange[] = [];
  for (const batch of splitBatches(sql, syntax, firstLine)) {
    const { tokens } = batch;
    if (definesCode(tokens)) continue;
    tokens.forEach((token, index) => {
      if (!opensChange(tokens, index) || hasWhere(tokens, index, syntax)) return;
      found.push({ verb: token.text.toUpperCase(), line: lineOf(batch, token) });
    });
  }
  return found;
}

/** Whether running the batch can change rows, itself or through a procedure. */
export function mayChangeRows({ tokens }: Batch): boolean {
  if (definesCode(tokens)) return false;
  if (isWord(tokens[0], 'REPLACE', 'DO')) return true;
  return tokens.some(
    (token, index) => isWord(token, 'INSERT', 'MERGE', 'EXEC', 'EXECUTE', 'CALL') || opensChange(tokens, index),
  );
}

/** Whether the list of tables and procedures can be out of date after the batch. */
export function mayChangeStructure({ tokens }: Batch): boolean {
  return tokens.some(
    (token, index) =>
      isWord(token, 'CREATE', 'ALTER', 'DROP', 'SP_RENAME') ||
      (isWord(token, 'INTO') && isWord(tokens[index + 2], 'FROM')),
  );
}
