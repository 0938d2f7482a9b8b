import { misuse } from '../../../../../shared/errors';
import type { BoundParameter, Request } from '../../../seam/driver';
import { type Argument, type Routine, readRoutine, routinesSql } from '../catalog/routines';
import type { WireStatement } from '../connecting/protocol';
import type { ServerSession } from '../connecting/session';
import { dialect } from '../sql/dialect';
import { OID } from '../sql/types';
import { parameterType } from './parameters';
import { encode } from './values';

export interface Call {
  statement: WireStatement;
  /** `rows` are streamed; a `row` is shown after the outputs and cursors were taken from it. */
  returns: 'rows' | 'row' | 'nothing';
  /** Which column of the call's row goes to which parameter of the request. */
  outputs: { index: number; ordinal: number }[];
  /** The columns that name cursors, whose rows become results. */
  cursors: number[];
}

type Matches = Map<Argument, BoundParameter>;

const BY_NAME = routinesSql(`p.proname = (parse_ident($1))[cardinality(parse_ident($1))] AND
  CASE cardinality(parse_ident($1)) WHEN 1 THEN pg_function_is_visible(p.oid)
  ELSE n.nspname = (parse_ident($1))[cardinality(parse_ident($1)) - 1] END`);

/** The parameter for each argument, or the reason why they do not fit. */
function match({ arguments: all }: Routine, parameters: BoundParameter[]): Matches | string {
  const matches: Matches = new Map();
  for (const parameter of parameters.filter(({ direction }) => direction !== 'returnValue')) {
    const { name, direction } = parameter;
    const free = all.filter((argument) => !matches.has(argument));
    const argument =
      name === ''
        ? free.find((candidate) => direction !== 'input' || candidate.direction !== 'output')
        : (free.find((candidate) => candidate.name === name) ??
          free.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase()));
    if (!argument) return name === '' ? 'has fewer parameters' : `has no parameter ${name}`;
    matches.set(argument, parameter);
  }
  const missing = all.find(
    (argument) => argument.direction !== 'output' && !argument.hasDefault && !matches.has(argument),
  );
  return missing ? `needs a value for ${missing.name}` : matches;
}

function likeness(matches: Matches): number {
  let score = 0;
  for (const [argument, { dataType, valueType }] of matches) {
    score += argument.dataType === dataType ? 2 : Number(argument.valueType === valueType);
  }
  return score;
}

function choose(overloads: Routine[], { text, parameters }: Request): [Routine, Matches] {
  const tried = overloads.map((routine) => ({ routine, matches: match(routine, parameters) }));
  const [best, second] = tried
    .flatMap(({ routine, matches }) =>
      typeof matches === 'string' ? [] : { routine, matches, score: likeness(matches) },
    )
    .sort((left, right) => right.score - left.score);
  const spell = ({ name, signature }: Routine): string => `${name}(${signature})`;
  if (best && best.score === second?.score) {
    throw misuse(`Both ${spell(best.routine)} and ${spell(second.routine)} fit. Give the parameters their data types.`);
  }
  if (best) return [best.routine, best.matches];
  if (tried.length === 0) throw misuse(`There is no procedure or function ${text}. Check its name and its schema.`);
  throw misuse(`${tried.map(({ routine, matches }) => `${spell(routine)} ${String(matches)}`).join(', and ')}.`);
}

/** Each argument is cast to its declared type, so that the server picks the same overload. */
function statementFor(routine: Routine, matches: Matches, builtInTypes: ReadonlyMap<string, number>): WireStatement {
  const types: number[] = [];
  const values: WireStatement['values'] = [];
  const written: string[] = [];
  let byName = false;
  for (const argument of routine.arguments) {
    const isOutput = argument.direction === 'output';
    const parameter = isOutput ? undefined : matches.get(argument);
    // A procedure wants a placeholder for each output, and a function wants none.
    if (isOutput && !routine.isProcedure) continue;
    if (!parameter && !isOutput) {
      byName = true;
      continue;
    }
    if (byName && !argument.isNamed) throw misuse(`${argument.name} has no name in SQL. Give every value before it.`);
    const marker = parameter ? `$${values.push(encode(parameter.value))}` : 'NULL';
    if (parameter) types.push(parameterType(parameter, builtInTypes));
    const label = `${argument.isVariadic ? 'VARIADIC ' : ''}${byName ? `${dialect.quote(argument.name)} => ` : ''}`;
    written.push(`${label}${argument.cast ? `CAST(${marker} AS ${argument.cast})` : marker}`);
  }
  const invocation = `${routine.name}(${written.join(', ')})`;
  const text = routine.isProcedure
    ? `CALL ${invocation}`
    : `SELECT ${routine.returnValue ? '' : '* FROM '}${invocation}`;
  return { text, types, values };
}

/** How to run the procedure or function that a request names. */
export async function planCall(
  session: ServerSession,
  request: Request,
  builtInTypes: ReadonlyMap<string, number>,
): Promise<Call> {
  const [routine, matches] = choose((await session.rows(BY_NAME, [request.text.trim()])).map(readRoutine), request);
  const { parameters } = request;
  const returned = routine.returnValue
    ? [routine.returnValue]
    : routine.arguments.filter(({ direction }) => direction !== 'input');
  const outputs = returned.flatMap((argument, ordinal) => {
    const index = parameters.findIndex((parameter) =>
      argument === routine.returnValue ? parameter.direction === 'returnValue' : parameter === matches.get(argument),
    );
    return index >= 0 && parameters[index]?.direction !== 'input' ? { index, ordinal } : [];
  });
  const types = returned.length > 0 ? returned.map(({ oid }) => oid) : [routine.returnType];
  const cursors = types.flatMap((oid, ordinal) => (oid === OID.refcursor ? ordinal : []));
  // What no parameter takes must still be seen.
  const isLeftOver = (oid: number, place: number): boolean =>
    oid !== OID.void && oid !== OID.refcursor && !outputs.some(({ ordinal }) => ordinal === place);
  const returns = routine.returnsSet && cursors.length === 0 ? 'rows' : types.some(isLeftOver) ? 'row' : 'nothing';
  return { statement: statementFor(routine, matches, builtInTypes), returns, outputs, cursors };
}
