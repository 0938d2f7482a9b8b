import type { ReactNode } from 'react';

/** A control with its label to the left. Several line up inside an element of the class `fields`. */
export function Field({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

interface CheckBoxProps {
  label: string;
  checked: boolean;
  disabled?: boolean;
  onChange(checked: boolean): void;
}

export function CheckBox({ label, checked, disabled, onChange }: CheckBoxProps): ReactNode {
  return (
    <label className="check-box">
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      {label}
    </label>
  );
}

interface DropDownProps<Choice> {
  value: Choice;
  options: readonly { value: Choice; label: string }[];
  /** The accessible name, when no `Field` gives one. */
  label?: string;
  disabled?: boolean;
  onChange(value: Choice): void;
}

export function DropDown<Choice>({ value, options, label, disabled, onChange }: DropDownProps<Choice>): ReactNode {
  return (
    <select
      aria-label={label}
      disabled={disabled}
      value={options.findIndex((option) => option.value === value)}
      onChange={(event) => {
        const chosen = options[Number(event.target.value)];
        if (chosen) onChange(chosen.value);
      }}
    >
      {options.map((option, index) => (
        <option key={index} value={index}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

export function GroupBox({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <fieldset className="group-box">
      <legend>{title}</legend>
      {children}
    </fieldset>
  );
}
