import { type ReactNode, useState } from 'react';
import { misuse } from '../../../shared/errors';
import { Dialog } from '../../base/controls/dialog';
import { DropDown, Field } from '../../base/controls/fields';
import { defaultTemplate, fillTemplate, parseTemplate, templateOf } from '../../workspace/records/cells/template';
import type { RecordSet } from '../../workspace/records/model/record-set';

export function TemplateDialog({ records, close }: { records: RecordSet; close(): void }): ReactNode {
  const { state, currentRow } = records;
  const [template, setTemplate] = useState(templateOf(state));
  const parts = parseTemplate(template, state.columns);

  function apply(): void {
    const unknown = parts.find((part) => typeof part === 'string' && /^\{.*\}$/.test(part));
    if (unknown) throw misuse(`There is no column ${unknown}. Choose one under “Add a column”.`);
    records.changeChoices({ template: template.trim() && template !== defaultTemplate(state) ? template : undefined });
    close();
  }

  return (
    <Dialog title="Display template" width={520} onOk={apply} onCancel={close}>
      <div className="fields">
        <Field label="Template">
          <input
            placeholder={defaultTemplate(state)}
            spellCheck={false}
            value={template}
            onChange={(event) => setTemplate(event.target.value)}
          />
        </Field>
        <Field label="Add a column">
          <DropDown
            value=""
            options={[
              { value: '', label: 'Choose…' },
              ...state.columns.map(({ name }) => ({ value: name, label: name })),
            ]}
            onChange={(name) => setTemplate(`${template} {${name}}`.trimStart())}
          />
        </Field>
        {currentRow && <div className="muted clipped">{fillTemplate(parts, currentRow)}</div>}
      </div>
    </Dialog>
  );
}
