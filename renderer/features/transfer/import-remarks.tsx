import type { ReactNode } from 'react';
import type { ImportPlan } from '../../../shared/ipc/transfer';
import type { ImportChoices, Remark } from '../../../shared/transfer/import-choices';
import { Notice } from '../../base/controls/notice';

export function problemOf({ problem, preview }: ImportPlan): string | undefined {
  return problem?.text ?? preview.flatMap(({ cells }) => cells).find((cell) => cell.problem)?.problem;
}

/** What the user must answer, what is wrong, and what was decided for them. */
export function ImportRemarks({
  plan,
  onChoose,
}: {
  plan: ImportPlan;
  onChoose(change: ImportChoices): void;
}): ReactNode {
  const problem = problemOf(plan);
  const buttons = ({ answers }: Remark, className?: string): ReactNode =>
    answers.map(({ label, choices }) => (
      <button key={label} type="button" className={className} onClick={() => onChoose(choices)}>
        {label}
      </button>
    ));
  return (
    <>
      {plan.questions.map((question) => (
        <Notice key={question.text} kind="warning">
          {question.text}
          <div className="import-answers" role="group" aria-label="Answers">
            {buttons(question)}
          </div>
        </Notice>
      ))}
      {problem && <Notice>{problem}</Notice>}
      {plan.notes.length > 0 && (
        <Notice kind="info">
          <div
            className="import-notes"
            role="group"
            aria-label="Notes"
            tabIndex={plan.notes.length > 3 ? 0 : undefined}
          >
            {plan.notes.map((note) => (
              <div key={note.text}>
                {note.text} {buttons(note, 'link')}
              </div>
            ))}
          </div>
        </Notice>
      )}
    </>
  );
}
