import type { StagedValue } from '../../../../shared/ipc/editing';

/** A row that a foreign key can be pointed at. */
export interface ParentChoice {
  /** As text; `(new)` where the database has yet to give it. */
  key: string;
  /** A key that is a GUID, in lower case, however it is stored and shown. */
  guid?: string;
  label: string;
  /** One for each of the key's columns. */
  staged: StagedValue[];
}

/** The choice that typed text stands for. A number is a key, and never a part of one or of a name. */
export function bestChoice(text: string, choices: ParentChoice[]): ParentChoice | undefined {
  const typed = text.trim().toLowerCase();
  const withLabel = (matches: (label: string) => boolean): ParentChoice | undefined =>
    choices.find(({ label }) => matches(label.toLowerCase()));
  const exact =
    choices.find(({ key }) => key.trim() === text.trim()) ??
    choices.find(({ key, guid }) => key.trim().toLowerCase() === typed || guid === typed.replace(/^\{|\}$/g, '')) ??
    withLabel((label) => label === typed);
  if (exact || /^[\d.-]*$/.test(typed)) return typed === '' ? undefined : exact;
  return withLabel((label) => label.startsWith(typed)) ?? withLabel((label) => label.includes(typed));
}
