import type { ParameterDirection, RoutineParameter } from '../../../../../shared/catalog';
import type { Value } from '../../../../../shared/values/value';
import { OID, describeColumn } from '../sql/types';

export interface Argument extends RoutineParameter {
  oid: number;
  /** False for one that was declared by its type alone, and is called `arg1`, `arg2` and so on here. */
  isNamed: boolean;
  isVariadic: boolean;
  /** Its type without a modifier, or empty for one such as `anyelement`. */
  cast: string;
}

export interface Routine {
  /** Quoted, with its schema. */
  name: string;
  signature: string;
  isProcedure: boolean;
  returnsSet: boolean;
  returnType: number;
  /** The type of a function's single value, when it has no output arguments. */
  returnValue?: Argument;
  arguments: Argument[];
}

interface TypeFacts {
  oid: string;
  base: string;
  name: string;
  cast: string;
  kind: string;
}

interface RoutineFacts extends Omit<Routine, 'arguments' | 'returnValue' | 'returnType'> {
  defaults: number;
  result: TypeFacts;
  arguments: { name: string | null; mode: string; type: TypeFacts }[] | null;
}

const DIRECTIONS: Record<string, ParameterDirection> = { o: 'output', b: 'inputOutput' };

/** SQL for the type that a domain, or a domain over domains, comes down to: one row of `oid` and `modifier`. */
export function baseTypeSql(type: string, modifier: string): string {
  return `(WITH RECURSIVE chain(oid, modifier, depth) AS (
      SELECT ${type}, ${modifier}, 0 UNION ALL
      SELECT d.typbasetype, greatest(chain.modifier, d.typtypmod), depth + 1
      FROM chain JOIN pg_catalog.pg_type d ON d.oid = chain.oid AND d.typtype = 'd')
    SELECT oid, modifier FROM chain ORDER BY depth DESC LIMIT 1)`;
}

function typeSql(type: string): string {
  return `(SELECT json_build_object('oid', t.oid, 'base', base.oid, 'name', format_type(t.oid, NULL),
      'cast', format_type(t.oid, -1), 'kind', t.typtype)
    FROM pg_catalog.pg_type t, LATERAL ${baseTypeSql('t.oid', '-1')} base WHERE t.oid = ${type})`;
}

export const SIGNATURE = 'pg_catalog.oidvectortypes(p.proargtypes)';

/** Gives one JSON document for each routine `p`, in schema `n`, that meets the condition. */
export function routinesSql(condition: string): string {
  return `SELECT json_build_object('name', format('%I.%I', n.nspname, p.proname), 'signature', ${SIGNATURE},
      'isProcedure', p.prokind = 'p', 'returnsSet', p.proretset, 'defaults', p.pronargdefaults,
      'result', ${typeSql('p.prorettype')},
      'arguments', (SELECT json_agg(json_build_object('name', nullif(p.proargnames[a.place], ''),
          'mode', coalesce(p.proargmodes[a.place], 'i'), 'type', ${typeSql('a.type')}) ORDER BY a.place)
        FROM unnest(coalesce(p.proallargtypes, p.proargtypes::oid[])) WITH ORDINALITY a(type, place)))
    FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_namespace n ON n.oid = p.pronamespace
    WHERE p.prokind IN ('f', 'p') AND ${condition} ORDER BY p.pronargs, p.oid`;
}

function argumentOf(name: string, type: TypeFacts, direction: ParameterDirection): Argument {
  return {
    ...describeColumn(name, type.name, Number(type.base), -1),
    direction,
    oid: Number(type.oid),
    isNamed: true,
    isVariadic: false,
    cast: type.kind === 'p' ? '' : type.cast,
  };
}

export function readRoutine([document]: Value[]): Routine {
  const { defaults, result, arguments: declared, ...routine } = JSON.parse(String(document)) as RoutineFacts;
  // The columns of RETURNS TABLE are listed as arguments too.
  const all = (declared ?? []).filter(({ mode }) => mode !== 't');
  const inputs = all.filter(({ mode }) => mode !== 'o');
  const optional = inputs.slice(inputs.length - defaults);
  const returnType = Number(result.oid);
  const hasValue = !routine.isProcedure && !routine.returnsSet && returnType !== OID.void && result.kind !== 'c';
  return {
    ...routine,
    returnType,
    ...(hasValue &&
      !all.some(({ mode }) => DIRECTIONS[mode]) && { returnValue: argumentOf('RETURN_VALUE', result, 'returnValue') }),
    arguments: all.map((argument, index) => ({
      ...argumentOf(argument.name ?? `arg${index + 1}`, argument.type, DIRECTIONS[argument.mode] ?? 'input'),
      hasDefault: optional.includes(argument),
      isNamed: argument.name !== null,
      isVariadic: argument.mode === 'v',
    })),
  };
}

/** The output arguments of a function that returns a set are the columns of its rows. */
export function parametersOf({ arguments: all, returnValue, returnsSet }: Routine): RoutineParameter[] {
  return [...all, ...(returnValue ? [returnValue] : [])]
    .filter(({ direction }) => !returnsSet || direction !== 'output')
    .map(({ name, dataType, valueType, direction, hasDefault = false }) => ({
      name,
      dataType,
      valueType,
      direction: returnsSet ? 'input' : direction,
      hasDefault,
    }));
}
