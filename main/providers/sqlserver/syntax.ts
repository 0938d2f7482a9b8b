import type { Syntax } from '../../../shared/sql/tokens';

export const syntax: Syntax = {
  language: 'transactsql',
  nameQuotes: '"[',
  parameterPrefixes: '@',
  nestedComments: true,
  dollarQuotes: false,
  batchSeparator: 'GO',
};
