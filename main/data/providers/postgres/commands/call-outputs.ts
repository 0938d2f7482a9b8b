import { misuse } from '../../../../../shared/errors';
import { type Statement, isWord } from '../../../../../shared/sql/statements';
import type { Column } from '../../../../../shared/values/value';
import type { BoundParameter } from '../../../seam/driver';
import { ParameterLookup } from '../../../seam/parameter-lookup';

/** An output parameter that is an argument of a CALL. */
export interface CallOutput {
  /** Its position among the request's parameters. */
  index: number;
  /** The procedure's name for the argument, where the call gives it. */
  label?: string;
}

function noValue(name: string, remedy: string): Error {
  return misuse(`The output parameter ${name || '?'} ${remedy}`);
}

/** The outputs of each statement. Only CALL has any, so an output parameter that no CALL takes is refused. */
export function callOutputs(statements: Statement[], parameters: BoundParameter[]): Map<Statement, CallOutput[]> {
  const outputs = new Map<Statement, CallOutput[]>();
  const waiting = new Set(parameters.filter(({ direction }) => direction !== 'input'));
  if (waiting.size === 0) return outputs;
  const lookup = new ParameterLookup(parameters);
  for (const statement of statements) {
    const { tokens } = statement;
    const found = tokens.flatMap((token, at): CallOutput[] => {
      if (token.kind !== 'parameter') return [];
      const parameter = lookup.find(token) ?? parameters[Number(token.text.slice(1)) - 1];
      if (!parameter || parameter.direction === 'input' || !isWord(tokens[0], 'CALL')) return [];
      waiting.delete(parameter);
      const isLabelled = ['=>', ':='].includes(`${tokens[at - 2]?.text}${tokens[at - 1]?.text}`);
      const label = isLabelled ? tokens[at - 3]?.text.replaceAll('"', '').toLowerCase() : undefined;
      return [{ index: parameters.indexOf(parameter), label }];
    });
    if (found.length > 0) outputs.set(statement, found);
  }
  for (const parameter of waiting) {
    throw noValue(
      parameter.name,
      'is no argument of a CALL, so nothing was run. Read the value from the result instead.',
    );
  }
  return outputs;
}

/** The column of a CALL's one row that holds each output. The row has every output of the procedure, in order. */
export function outputOrdinals(
  outputs: CallOutput[],
  columns: Column[],
  parameters: BoundParameter[],
): { index: number; ordinal: number }[] {
  const isOneForEach = outputs.length === columns.length;
  return outputs.map(({ index, label }, position) => {
    if (label === undefined && isOneForEach) return { index, ordinal: position };
    const { name = '' } = parameters[index] ?? {};
    const ordinal = columns.findIndex((column) => column.name.toLowerCase() === (label ?? name.toLowerCase()));
    if (ordinal >= 0) return { index, ordinal };
    const names = columns.map((column) => column.name).join(', ') || 'none';
    throw noValue(name, `got no value, though the call has run. The procedure's outputs are: ${names}.`);
  });
}
