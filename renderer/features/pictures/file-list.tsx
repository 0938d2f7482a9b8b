import { type ReactNode, useMemo, useState } from 'react';
import { OUTCOMES, type ReportedFile, isWritten, summaryOf } from '../../../shared/pictures/import-report';
import { formatSize } from '../../../shared/values/text';
import { CheckBox } from '../../base/controls/fields';
import { ListBox } from '../../base/controls/list-box';

function FileLine({ file }: { file: ReportedFile }): ReactNode {
  const { name, size, outcome, detail } = file;
  const look = outcome === 'replace' ? 'replaced' : isWritten(file) ? 'written' : 'muted';
  const result = `${OUTCOMES[outcome].label}${detail ? `: ${detail}` : ''}`;
  return (
    <>
      <span className="file-name clipped" title={name}>
        {name}
      </span>
      <span className="file-size muted">{formatSize(size)}</span>
      <span className={`fill clipped ${look}`} title={result}>
        {result}
      </span>
    </>
  );
}

/** What an import would do with each file. Without `files`, that is still being worked out. */
export function FileList({ files }: { files: ReportedFile[] | undefined }): ReactNode {
  const [current, setCurrent] = useState(-1);
  const [onlySkipped, setOnlySkipped] = useState(false);
  const shown = useMemo(() => files?.filter((file) => !onlySkipped || !isWritten(file)) ?? [], [files, onlySkipped]);
  const summary = useMemo(() => (files ? `${summaryOf(files)}.` : 'Comparing the folder with the table…'), [files]);
  return (
    <>
      <div className="line">
        <span className="fill" role="status">
          {summary}
        </span>
        <CheckBox label="Show only skipped files" checked={onlySkipped} onChange={setOnlySkipped} />
      </div>
      <ListBox
        label="Files"
        className="fill"
        count={shown.length}
        current={current}
        onSelect={setCurrent}
        renderItem={(index) => shown[index] && <FileLine file={shown[index]} />}
      />
    </>
  );
}
