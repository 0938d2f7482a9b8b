import type { Syntax } from '../../../shared/sql/tokens';

export const syntax: Syntax = {
  language: 'sqlite',
  nameQuotes: '"[`',
  parameterPrefixes: '@:$',
  nestedComments: false,
  dollarQuotes: false,
};
