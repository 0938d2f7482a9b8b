import { fromErrorData, misuse, toErrorData } from '../../../shared/errors';
import type { PlanNode, Script } from '../../../shared/ipc/query';
import { lineOf } from '../../../shared/sql/batches';
import { markedBatches } from '../../../shared/sql/parameters';
import { isWord } from '../../../shared/sql/statements';
import type { Connection } from '../../data/classes/connection';
import { readResults } from '../../data/classes/statement';
import { Arguments } from './arguments';
import { checkScript } from './check-script';

const MOST_STATEMENTS = 100;
const TITLE_LENGTH = 100;

/** How the engine would run each statement of a script, without running any. */
export async function explainScript(connection: Connection, script: Script, signal: AbortSignal): Promise<PlanNode[]> {
  const { name, planning, syntax, capabilities } = connection.provider;
  if (!planning)
    throw misuse(`Rowglass cannot show how ${name} would run a query. Use the database's own tools for that.`);
  const values = await Arguments.read(script.arguments ?? [], capabilities);
  if ((await checkScript(connection, script, values, { signal, runs: false })).count > MOST_STATEMENTS) {
    throw misuse(`Plans are shown for at most ${MOST_STATEMENTS} statements at once. Select fewer.`);
  }
  const batches = [...markedBatches(script.text, syntax, script)].filter(
    ({ tokens }) => !isWord(tokens[0], 'SHAPE') && planning.canExplain(tokens),
  );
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
