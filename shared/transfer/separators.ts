export const SEPARATOR_NAMES: Record<string, string | undefined> = {
  ',': 'Comma',
  ';': 'Semicolon',
  '\t': 'Tab',
  '|': 'Bar',
  ' ': 'Space',
  '': 'None',
};
