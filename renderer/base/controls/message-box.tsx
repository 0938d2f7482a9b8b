import type { ReactNode } from 'react';
import { isCancellation, messageOf } from '../../../shared/errors';
import { Dialog, showDialog } from './dialog';
import { Notice } from './notice';

/** Gives the label of the chosen answer, the first being the default, or nothing for Cancel. */
export function ask<const Answer extends string>(
  title: string,
  message: ReactNode,
  [first, ...others]: readonly [Answer, ...Answer[]],
  { startsOnCancel }: { startsOnCancel?: boolean } = {},
): Promise<Answer | undefined> {
  return showDialog<Answer>((close) => (
    <Dialog
      title={title}
      okLabel={first}
      onOk={() => close(first)}
      onCancel={() => close()}
      startsOnCancel={startsOnCancel}
      buttons={others.map((answer) => (
        <button key={answer} type="button" onClick={() => close(answer)}>
          {answer}
        </button>
      ))}
    >
      <div className="message selectable">{message}</div>
    </Dialog>
  ));
}

/** For a step that cannot be undone. */
export async function confirmLoss(title: string, message: ReactNode, answer: string): Promise<boolean> {
  return (await ask(title, message, [answer], { startsOnCancel: true })) !== undefined;
}

export function inform(title: string, message: ReactNode): Promise<void> {
  return showDialog((close) => (
    <Dialog title={title} width={500} cancelLabel="OK" onCancel={() => close()}>
      <div className="message selectable">{message}</div>
    </Dialog>
  ));
}

/** Says nothing of a cancellation, which the user asked for. */
export async function showError(error: unknown, title: string = 'Rowglass'): Promise<void> {
  if (!isCancellation(error)) await inform(title, <Notice>{messageOf(error)}</Notice>);
}

/** Starts work that nobody awaits, such as a button's, and shows its failure. */
export function attempt(work: () => unknown): void {
  (async () => work())().catch(showError);
}
