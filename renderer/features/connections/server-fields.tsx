import { type ReactNode, useId } from 'react';
import { useStore } from 'zustand';
import type { ConnectionField } from '../../../shared/ipc/connections';
import { CheckBox, DropDown, Field } from '../../base/controls/fields';
import { type Draft, shownFields } from './draft';

interface ServerFieldsProps {
  draft: Draft;
  onListDatabases(): void;
}

function ServerField({ draft, field, onListDatabases }: ServerFieldsProps & { field: ConnectionField }): ReactNode {
  const { key, label, kind, choices = [], fallback } = field;
  const { settings, saved, keepPassword } = useStore(draft.store);
  const id = useId();
  const value = settings[key];
  const choose = (chosen: string): void => draft.setField(key, chosen === fallback ? undefined : chosen);
  if (kind === 'switch') {
    return <CheckBox label={label} checked={(value ?? fallback) === 'true'} onChange={(on) => choose(String(on))} />;
  }
  if (kind === 'choice') {
    return (
      <Field label={label}>
        <DropDown value={value ?? fallback ?? ''} options={choices} onChange={choose} />
      </Field>
    );
  }
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="line">
        <input
          id={id}
          className="fill"
          type={kind === 'password' ? 'password' : 'text'}
          autoComplete="off"
          spellCheck={false}
          data-autofocus={(key === 'server' && !saved) || undefined}
          placeholder={kind === 'password' && saved?.hasPassword && keepPassword ? 'Remembered' : fallback}
          value={value ?? ''}
          onChange={(event) => draft.setField(key, event.target.value || undefined)}
        />
        {kind === 'database' && (
          <button type="button" onClick={onListDatabases}>
            List…
          </button>
        )}
      </div>
    </div>
  );
}

/** The form that the chosen provider describes. */
export function ServerFields({ draft, onListDatabases }: ServerFieldsProps): ReactNode {
  const { settings, file } = useStore(draft.store);
  const { form, forms } = draft;
  const engines = forms.map((value) => ({ value, label: value.engine }));
  return (
    <>
      <Field label="Engine">
        <DropDown
          value={form}
          options={file ? [{ value: undefined, label: file.engine }, ...engines] : engines}
          onChange={(chosen) => chosen && draft.setForm(chosen)}
        />
      </Field>
      {file && (
        <Field label="File">
          <input readOnly value={file.location} />
        </Field>
      )}
      {form &&
        shownFields(form, settings).map((field) => (
          <ServerField key={field.key} draft={draft} field={field} onListDatabases={onListDatabases} />
        ))}
    </>
  );
}
