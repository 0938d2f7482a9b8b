import type { Script } from '../../../shared/ipc/query';
import { type Span, currentStatement } from '../../../shared/sql/current-statement';
import { unfilteredChanges } from '../../../shared/sql/effects';
import { countPositional, findParameters, parameterKey } from '../../../shared/sql/parameters';
import { lineAt } from '../../../shared/sql/tokens';
import { confirmLoss } from '../../base/controls/message-box';
import { toArgument } from './tabs/entries';
import type { Runner } from './tabs/runner';
import type { ScriptTab } from './tabs/script-tab';

/** A selection takes the place of `script` and of `statement`, but not of `all`. */
export type Scope = 'all' | 'script' | 'statement';

const LISTED_CHANGES = 8;

function spanOf({ editor, syntax }: ScriptTab, text: string, scope: Scope): Span {
  const selection = editor?.selection();
  if (selection && scope !== 'all' && selection.end > selection.start) return selection;
  if (scope !== 'statement') return { start: 0, end: text.length };
  return currentStatement(text, selection?.cursor ?? 0, syntax) ?? { start: 0, end: 0 };
}

function scriptFor(tab: ScriptTab, scope: Scope): Script {
  const { text: whole, syntax } = tab;
  const { start, end } = spanOf(tab, whole, scope);
  const text = whole.slice(start, end);
  const positionalBefore = countPositional(whole.slice(0, start), syntax);
  const used = findParameters(text, syntax, positionalBefore);
  const { parameters, entries, file } = tab.state;
  // A variable whose DECLARE is outside the selection is a parameter now, and needs a place in the panel.
  const unlisted = used.filter(
    ({ name }) => !parameters.some((known) => parameterKey(known.name) === parameterKey(name)),
  );
  if (unlisted.length > 0) tab.store.setState({ parameters: [...parameters, ...unlisted] });
  return {
    // Line ends within strings are data, so they are sent as the file has them.
    text: file?.encoding.crlf ? text.replaceAll('\n', '\r\n') : text,
    firstLine: lineAt(whole, start),
    positionalBefore,
    arguments: used.flatMap(({ name, role }) => {
      const entry = entries[parameterKey(name)];
      return toArgument(
        name,
        entry?.type ?? 'any',
        entry,
        role === 'output' || (role === 'argument' && entry?.isOutput),
      );
    }),
  };
}

async function confirmUnfiltered({ syntax, runner }: ScriptTab, { text, firstLine }: Script): Promise<boolean> {
  const changes = runner.database.info.readOnly ? [] : unfilteredChanges(text, syntax, firstLine);
  if (changes.length === 0) return true;
  const lines = changes
    .slice(0, LISTED_CHANGES)
    .map(({ verb, line }) => `The ${verb} on line ${line} has no WHERE, so it affects every row of its table.`);
  if (changes.length > LISTED_CHANGES) lines.push(`There are ${changes.length - LISTED_CHANGES} more of these.`);
  return confirmLoss('Change every row?', lines.join('\n'), 'Run anyway');
}

export async function runScript(tab: ScriptTab, scope: Scope): Promise<void> {
  const script = scriptFor(tab, scope);
  if (!(await confirmUnfiltered(tab, script))) return;
  const running = tab.runner.run(script);
  tab.editor?.closeCompletion();
  tab.editor?.showError(undefined);
  const error = await running;
  if (error?.kind !== 'cancelled') tab.editor?.showError(error?.line);
}

export async function showPlan(tab: ScriptTab): Promise<void> {
  const error = await tab.runner.explain(scriptFor(tab, 'script'));
  tab.editor?.showError(error?.line);
}

/** Whether stopping a busy statement would take an open transaction with it. */
export function stoppingCostsTransaction({ database, state }: Runner): boolean {
  return state.inTransaction && !database.info.engine.capabilities.interruptible;
}

export async function cancelRun(runner: Runner): Promise<void> {
  const message = `${runner.database.info.engine.name} stops a busy statement only by closing its connection, which rolls back the open transaction.`;
  if (stoppingCostsTransaction(runner) && !(await confirmLoss('Stop and lose the transaction?', message, 'Stop')))
    return;
  await runner.cancel();
}

export async function formatScript(tab: ScriptTab): Promise<void> {
  const { formatSql } = await import('./editor/format');
  const { text, editor, syntax } = tab;
  const span = spanOf(tab, text, 'script');
  editor?.replace(formatSql(text.slice(span.start, span.end), syntax), span);
}
