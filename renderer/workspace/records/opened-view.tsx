import closeIcon from '@fluentui/svg-icons/icons/dismiss_16_regular.svg?raw';
import { type ReactNode, useState } from 'react';
import { useStore } from 'zustand';
import { missingFilterText, missingText } from '../../../shared/views/fit-view';
import { Notice } from '../../base/controls/notice';
import { ToolButton } from '../../base/controls/tool-button';
import type { ViewRecords } from './model/view-records';

interface OpenedViewProps {
  records: ViewRecords;
  /** The other answer to the question about a missing filter. */
  onClose?(): void;
  children: ReactNode;
}

/** Says what a view had to leave out. Where that is a filter, it asks in place of showing the rows. */
export function OpenedView({ records, onClose, children }: OpenedViewProps): ReactNode {
  const { missing, goOn } = useStore(records.opening);
  const [isDismissed, setIsDismissed] = useState(false);
  const names = [...missing.filters, ...missing.others];
  if (goOn) {
    const answers = (
      <>
        <button type="button" data-pane onClick={goOn}>
          Open without that filter
        </button>
        {onClose && (
          <button type="button" onClick={onClose}>
            Close
          </button>
        )}
      </>
    );
    return (
      <Notice kind="warning" remedy={answers}>
        {missingFilterText(missing.filters)} Without that filter it may show other rows than it was made for.
      </Notice>
    );
  }
  return (
    <>
      {names.length > 0 && !isDismissed && (
        <Notice
          kind="warning"
          remedy={<ToolButton label="Dismiss" icon={closeIcon} onClick={() => setIsDismissed(true)} />}
        >
          {missingText(names)}
        </Notice>
      )}
      {children}
    </>
  );
}
