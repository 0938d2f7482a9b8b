import type { Syntax } from '../../../shared/sql/tokens';

export const syntax: Syntax = {
  language: 'postgresql',
  nameQuotes: '"',
  // Not the colon, which casts and array slices use.
  parameterPrefixes: '@$',
  nestedComments: true,
  dollarQuotes: true,
};
