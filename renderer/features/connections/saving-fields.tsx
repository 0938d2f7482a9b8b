import { type ReactNode, useId } from 'react';
import { useStore } from 'zustand';
import { CheckBox, DropDown } from '../../base/controls/fields';
import { COLOURS, ColourMark } from './colour-mark';
import type { Draft } from './draft';

export function SavingFields({ draft, keepsPasswords }: { draft: Draft; keepsPasswords: boolean }): ReactNode {
  const { name, colour, readOnly, keepPassword, file } = useStore(draft.store);
  const change = draft.store.setState;
  const id = useId();
  const isUnnamed = name.trim() === '';
  return (
    <>
      <div className="field">
        <label htmlFor={id}>Save as</label>
        <div className="line">
          <input
            id={id}
            className="fill"
            autoComplete="off"
            placeholder="A name, to keep this connection"
            value={name}
            onChange={(event) => change({ name: event.target.value })}
          />
          <DropDown
            label="Colour"
            value={colour}
            options={COLOURS}
            disabled={isUnnamed}
            onChange={(chosen) => change({ colour: chosen })}
          />
          <ColourMark colour={colour} />
        </div>
      </div>
      <div className="line connect-switches">
        <CheckBox label="Read-only" checked={readOnly} onChange={(on) => change({ readOnly: on })} />
        {!file && keepsPasswords && (
          <CheckBox
            label="Remember the password"
            checked={keepPassword && !isUnnamed}
            disabled={isUnnamed}
            onChange={(on) => change({ keepPassword: on })}
          />
        )}
        {!file && !keepsPasswords && !isUnnamed && (
          <span className="muted">The password is not kept: there is no store for it here.</span>
        )}
      </div>
    </>
  );
}
