import fileIcon from '@fluentui/svg-icons/icons/attach_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { tryParseValue } from '../../../shared/values/parse';
import type { ValueType } from '../../../shared/values/value';
import { CheckBox } from '../../base/controls/fields';
import { attempt } from '../../base/controls/message-box';
import { ToolButton } from '../../base/controls/tool-button';
import { chooseFile } from '../../base/files/choose-file';
import { type Entry, hasValue } from './tabs/entries';

interface EntryEditorProps {
  name: string;
  type: ValueType;
  entry: Entry;
  /** What happens without a value. */
  placeholder: string;
  onChange(entry: Entry): void;
}

/** One parameter's value: typed, NULL, or the bytes of a file. */
export function EntryEditor({ name, type, entry, placeholder, onChange }: EntryEditorProps): ReactNode {
  const { text = '', file, isNull = false } = entry;

  async function choose(): Promise<void> {
    const path = await chooseFile({ mode: 'open', title: `Choose a file for ${name}` });
    if (path) onChange({ ...entry, file: path, isNull: false });
  }

  return (
    <div className="line" role="group" aria-label={name}>
      <input
        className="fill"
        aria-label={`Value of ${name}`}
        aria-invalid={!isNull && !file && text !== '' && tryParseValue(text, type) === undefined}
        spellCheck={false}
        value={isNull ? '' : (file ?? text)}
        placeholder={isNull ? 'NULL' : hasValue(entry, type) ? 'empty text' : placeholder}
        onChange={({ target: { value } }) =>
          onChange({ ...entry, isNull: false, ...(file && value ? { file: value } : { file: undefined, text: value }) })
        }
      />
      {type === 'binary' && (
        <ToolButton label={`Choose a file for ${name}`} icon={fileIcon} onClick={() => attempt(choose)} />
      )}
      <CheckBox label="NULL" checked={isNull} onChange={(checked) => onChange({ ...entry, isNull: checked })} />
    </div>
  );
}
