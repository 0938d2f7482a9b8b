/** One control of the Connect dialog, for one key of a target's settings. */
export interface ConnectionField {
  key: string;
  label: string;
  /** A `switch` holds `true` or `false`; a `database` is text with a list of the server's databases. */
  kind: 'text' | 'password' | 'database' | 'choice' | 'switch';
  choices?: { value: string; label: string }[];
  /** What applies while the setting is absent: a choice's or switch's value, or a hint in an empty box. */
  fallback?: string;
  /** Shown only while another field has one of these values. */
  when?: { key: string; values: string[] };
}

export const connectionCalls = {};
