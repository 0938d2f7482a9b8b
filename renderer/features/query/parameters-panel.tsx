import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { type ScriptParameter, parameterKey } from '../../../shared/sql/parameters';
import type { ValueType } from '../../../shared/values/value';
import { CheckBox, DropDown } from '../../base/controls/fields';
import { EntryEditor } from './entry-editor';
import type { Entry } from './tabs/entries';
import type { ScriptTab } from './tabs/script-tab';

const TYPES: { value: ValueType; label: string }[] = [
  { value: 'any', label: 'Automatic' },
  { value: 'text', label: 'Text' },
  { value: 'integer', label: 'Integer' },
  { value: 'decimal', label: 'Decimal' },
  { value: 'float', label: 'Float' },
  { value: 'boolean', label: 'Boolean' },
  { value: 'date', label: 'Date' },
  { value: 'time', label: 'Time' },
  { value: 'datetime', label: 'Date, time' },
  { value: 'datetimeoffset', label: 'With offset' },
  { value: 'guid', label: 'GUID' },
  { value: 'binary', label: 'BLOB' },
  { value: 'xml', label: 'XML' },
  { value: 'json', label: 'JSON' },
];

function ParameterRow({
  script,
  parameter: { name, role },
}: {
  script: ScriptTab;
  parameter: ScriptParameter;
}): ReactNode {
  const key = parameterKey(name);
  const entry = useStore(script.store, (state) => state.entries[key]) ?? {};
  const { type = 'any', isOutput = false } = entry;
  const change = (changed: Entry): void =>
    script.store.setState(({ entries }) => ({ entries: { ...entries, [key]: changed } }));
  return (
    <tr>
      <th scope="row">{name}</th>
      {role === 'returnValue' ? (
        <td className="muted" colSpan={2}>
          Receives the return value
        </td>
      ) : (
        <>
          <td>
            <DropDown
              label={`Type of ${name}`}
              value={type}
              options={TYPES}
              onChange={(chosen) => change({ ...entry, type: chosen, file: undefined })}
            />
          </td>
          <td className="parameter-value">
            <EntryEditor
              name={name}
              type={type}
              entry={entry}
              placeholder={role === 'output' || isOutput ? 'output' : 'no value'}
              onChange={change}
            />
          </td>
          {role === 'argument' && (
            <td>
              <CheckBox
                label="Output"
                checked={isOutput}
                onChange={(checked) => change({ ...entry, isOutput: checked })}
              />
            </td>
          )}
        </>
      )}
    </tr>
  );
}

export function ParametersPanel({ script }: { script: ScriptTab }): ReactNode {
  const parameters = useStore(script.store, (state) => state.parameters);
  return (
    <section className="parameters-panel fill" aria-label="Parameters" tabIndex={-1} data-pane>
      <h2>Parameters</h2>
      <table className="parameters">
        <tbody>
          {parameters.map((parameter) => (
            <ParameterRow key={parameterKey(parameter.name)} script={script} parameter={parameter} />
          ))}
        </tbody>
      </table>
    </section>
  );
}
