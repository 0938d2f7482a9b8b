import { ask } from '../../../base/controls/message-box';
import type { CloseGuard } from '../../../workspace/shell/closing';
import type { Runner } from './runner';
import { saveScript, titleOf } from './save-script';
import type { ScriptTab } from './script-tab';

export function runnerGuard(runner: Runner): CloseGuard {
  return {
    isAtRisk: () => runner.isRunning || runner.state.inTransaction,
    async confirm() {
      if (runner.isRunning) {
        const loss = runner.state.inTransaction ? ' and rolls back the open transaction' : '';
        return (await ask('A command is still running', `Closing stops it${loss}.`, ['Stop and close'])) !== undefined;
      }
      const question = 'Commit its changes before closing, or roll them back?';
      const answer = await ask('A transaction is open', question, ['Commit', 'Roll back']);
      if (!answer) return false;
      const error = await runner.transact(answer === 'Commit' ? 'commit' : 'rollback');
      return answer === 'Roll back' || (!error && !runner.state.inTransaction);
    },
  };
}

/** Closing the window loses no text that is stored for the next start, and so does not ask about it. */
export function scriptGuard(script: ScriptTab): CloseGuard {
  const isAtRisk: CloseGuard['isAtRisk'] = ({ window }) =>
    script.isStoredInPart || (!window && script.state.isModified && script.text.trim() !== '');
  return {
    isAtRisk,
    async confirm(closing) {
      script.settle();
      if (!isAtRisk(closing)) return true;
      const message = closing.window
        ? 'It is too long to be kept for the next start, or it may hold a password, which is never kept.'
        : 'Its text is lost unless you save it.';
      const answer = await ask(`Save ${titleOf(script)}?`, message, ['Save', 'Don’t save']);
      return answer === 'Save' ? saveScript(script) : answer !== undefined;
    },
  };
}
