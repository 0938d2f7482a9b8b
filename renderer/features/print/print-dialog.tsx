import './print.css';
import { type ReactNode, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import { formatCount } from '../../../shared/values/text';
import { Dialog } from '../../base/controls/dialog';
import { CheckBox, GroupBox } from '../../base/controls/fields';
import { attempt } from '../../base/controls/message-box';
import { Notice } from '../../base/controls/notice';
import { chooseFile } from '../../base/files/choose-file';
import { reportWritten } from '../../base/files/report-written';
import { call } from '../../base/ipc/call';
import { isDesktop } from '../../base/ipc/transport';
import { Paper } from './paper';
import type { Sheet } from './sheet';

export function PrintDialog({ sheet, close }: { sheet: Sheet; close(): void }): ReactNode {
  const copy = useRef<HTMLDivElement>(null);
  const [leftOut, setLeftOut] = useState<number[]>([]);
  const [showsLineTotals, setShowsLineTotals] = useState(true);
  const details = sheet.details
    .filter((_, index) => !leftOut.includes(index))
    .map((detail) => ({
      ...detail,
      columns: detail.columns.filter(({ isLineTotal }) => showsLineTotals || !isLineTotal),
    }));
  const paper = <Paper sheet={{ ...sheet, details }} />;

  /** The page's title becomes the document's, and a browser's name for the PDF. */
  async function whileTitled(print: () => unknown): Promise<void> {
    await Promise.allSettled([...(copy.current?.querySelectorAll('img') ?? [])].map((image) => image.decode()));
    const { title } = document;
    document.title = sheet.title;
    try {
      await print();
    } finally {
      document.title = title;
    }
  }

  async function savePdf(): Promise<void> {
    const name = `${sheet.title.replace(/[\\/:*?"<>|]/g, '_')}.pdf`;
    const path = await chooseFile({
      mode: 'save',
      title: 'Save as PDF',
      name,
      filters: [{ name: 'PDF', extensions: ['pdf'] }],
    });
    if (path === undefined) return;
    await whileTitled(() => call('host.savePdf', { path }));
    close();
    await reportWritten('PDF saved', { path, report: `${sheet.title} written to ${path}.` });
  }

  return (
    <Dialog
      title={`Print ${sheet.title}`}
      width={sheet.details.length > 0 ? 1020 : 800}
      okLabel="Print…"
      onOk={() => whileTitled(() => window.print())}
      cancelLabel="Close"
      onCancel={close}
      aside={
        <span className="muted">
          {isDesktop ? '' : 'For a PDF, choose Print… and then Save as PDF. '}Unsaved changes are not printed.
        </span>
      }
      buttons={
        isDesktop && (
          <button type="button" onClick={() => attempt(savePdf)}>
            Save as PDF…
          </button>
        )
      }
    >
      {sheet.problems.length > 0 && <Notice kind="warning">{sheet.problems.join('\n')}</Notice>}
      <div className="print-layout">
        <div className="print-preview fill" role="region" aria-label="Preview" tabIndex={0}>
          {paper}
        </div>
        {sheet.details.length > 0 && (
          <GroupBox title="Include">
            {sheet.details.map(({ title, count }, index) => (
              <CheckBox
                key={index}
                label={`${title} (${formatCount(count)})`}
                checked={!leftOut.includes(index)}
                onChange={(checked) =>
                  setLeftOut(checked ? leftOut.filter((other) => other !== index) : [...leftOut, index])
                }
              />
            ))}
            {sheet.details.some(({ columns }) => columns.some(({ isLineTotal }) => isLineTotal)) && (
              <CheckBox label="Line totals" checked={showsLineTotals} onChange={setShowsLineTotals} />
            )}
          </GroupBox>
        )}
      </div>
      {/* A dialog cannot run over several pages, so the printer gets a copy outside it. */}
      {createPortal(
        <div ref={copy} className="print-copy">
          {paper}
        </div>,
        document.body,
      )}
    </Dialog>
  );
}
