import { fromErrorData, misuse, toErrorData } from '../../../shared/errors';
import type { PlanNode, Script } from '../../../shared/ipc/query';
import { type Batch, lineOf } from '../../../shared/sql/batches';
import { markedBatches } from '../../../shared/sql/parameters';
import { isWord } from '../../../shared/sql/statements';
import type { Connection } from '../../data/classes/connection';
import { readResults } from '../../data/classes/statement';
import { Arguments } from './arguments';
import { checkScript } from './check-script';

const MOST_STATEMENTS = 100;
const TITLE_LENGTH = 100;

/**
 * Some statements act while they are only being explained (PRAGMA), turn the explaining off (SET SHOWPLAN), or would be
 * read as options of EXPLAIN that do run the rest (ANALYZE).
 */
function canExplain({ tokens }: Batch, connection: Connection): boolean {
  if (isWord(tokens[0], 'SHAPE')) return false;
  if (connection.provider.planning.before) return !tokens.some((token) => /^showplan_/i.test(token.text));
  const first = tokens.find((token) => token.text !== '(');
  return isWord(first, 'SELECT', 'WITH', 'VALUES', 'TABLE', 'INSERT', 'REPLACE', 'UPDATE', 'DELETE', 'MERGE');
}

/** How the engine would run each statement of a script, without running any. */
export async function explainScript(connection: Connection, script: Script, signal: AbortSignal): Promise<PlanNode[]> {
  const { planning, syntax, capabilities } = connection.provider;
  const values = await Arguments.read(script.arguments ?? [], capabilities);
  if ((await checkScript(connection, script, values, { signal, runs: false })).count > MOST_STATEMENTS) {
    throw misuse(`Plans are shown for at most ${MOST_STATEMENTS} statements at once. Select fewer.`);
  }
  const batches = [...markedBatches(script.text, syntax, script)].filter((batch) => canExplain(batch, connection));
  if (batches.length === 0) throw misuse('There is nothing here that has a plan. Select a query or a change of rows.');
  const roots: PlanNode[] = [];
  if (planning.before) await readResults(connection, { text: planning.before });
  try {
    for (const batch of batches) {
      const { text, parameters } = values.bind(batch);
      const results = await readResults(connection, { text: planning.explain(text), parameters }, signal).catch(
        (error) => {
          throw fromErrorData({ ...toErrorData(error), line: lineOf(batch) });
        },
      );
      const title = batch.text.trim().replace(/\s+/g, ' ');
      const operation = title.length > TITLE_LENGTH ? `${title.slice(0, TITLE_LENGTH)}…` : title;
      roots.push({ operation, detail: `Line ${lineOf(batch)}`, children: planning.read(results) });
    }
  } finally {
    if (planning.after && connection.state === 'open') await readResults(connection, { text: planning.after });
  }
  return roots;
}
