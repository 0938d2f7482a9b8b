import type { ObjectName } from '../../../../../shared/catalog';
import {
  type ColumnDesign,
  type Constraint,
  type Identity,
  type IndexDesign,
  type KeyPart,
  type TableDesign,
  isKey,
  stated,
} from '../../../../../shared/table-design';
import type { Query } from '../../../seam/catalog';
import { DdlText, readConstraint, readIndex } from '../../../seam/ddl-reader';
import { syntax } from '../sql/syntax';

interface ColumnFacts {
  name: string;
  type: string;
  collation: string | null;
  isNotNull: boolean;
  expression: string | null;
  identity: string;
  generated: string;
  sequence: Required<Pick<Identity, 'seed' | 'step' | 'minimum' | 'maximum' | 'cache' | 'cycles'>> | null;
}

interface ConstraintFacts {
  name: string;
  type: string;
  definition: string;
  /** WITHOUT OVERLAPS or PERIOD. */
  isTemporal: boolean | null;
  firstColumn: string | null;
  parent: ObjectName | null;
  settings: string[] | null;
}

interface TableFacts extends ObjectName {
  isUnlogged: boolean;
  parents: ObjectName[] | null;
  bound: string | null;
  partitionBy: string | null;
  foreignServer: string | null;
  settings: string[] | null;
  columns: ColumnFacts[] | null;
  constraints: ConstraintFacts[] | null;
  indexes: { name: string; definition: string }[] | null;
  triggers: string[] | null;
  omitted: string[];
}

const LIVE_COLUMNS = `pg_attribute a LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
  WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped`;

const nameSql = (table: string): string => `(SELECT json_build_object('schema', nspname, 'name', relname)
  FROM pg_class o JOIN pg_namespace s ON s.oid = o.relnamespace WHERE o.oid = ${table})`;

const settingsSql = (options: string): string =>
  `(SELECT json_agg(format('%I=%L', option_name, option_value)) FROM pg_options_to_table(${options}))`;

const COLUMNS = `SELECT json_agg(json_build_object('name', a.attname, 'type', format_type(a.atttypid, a.atttypmod),
    'collation', (SELECT CAST(CAST(a.attcollation AS regcollation) AS text) FROM pg_type t
                  WHERE t.oid = a.atttypid AND t.typcollation <> a.attcollation),
    'isNotNull', a.attnotnull, 'expression', pg_get_expr(d.adbin, d.adrelid),
    'identity', a.attidentity, 'generated', a.attgenerated,
    'sequence', (SELECT json_build_object('seed', seqstart::text, 'step', seqincrement::text, 'minimum', seqmin::text,
                          'maximum', seqmax::text, 'cache', seqcache::text, 'cycles', seqcycle) FROM pg_sequence
                 WHERE seqrelid = pg_get_serial_sequence(format('%I.%I', n.nspname, c.relname), a.attname)::regclass)
  ) ORDER BY a.attnum) FROM ${LIVE_COLUMNS} AND a.attislocal AND NOT c.relispartition`;

/** `conperiod` is read through JSON, since older versions lack it. */
const CONSTRAINTS = `SELECT json_agg(json_build_object('name', conname, 'type', contype,
    'definition', pg_get_constraintdef(k.oid), 'isTemporal', to_json(k) -> 'conperiod',
    'firstColumn', (SELECT attname FROM pg_attribute WHERE attrelid = c.oid AND attnum = conkey[1]),
    'parent', ${nameSql('k.confrelid')},
    'settings', (SELECT ${settingsSql('x.reloptions')} FROM pg_class x WHERE x.oid = conindid)
  ) ORDER BY contype <> 'p', conname)
  FROM pg_constraint k WHERE conrelid = c.oid AND contype <> 't' AND conislocal AND conparentid = 0`;

const INDEXES = `SELECT json_agg(json_build_object('name', x.relname, 'definition', pg_get_indexdef(indexrelid)) ORDER BY x.relname)
  FROM pg_index JOIN pg_class x ON x.oid = indexrelid WHERE indrelid = c.oid AND NOT x.relispartition
  AND NOT EXISTS (SELECT FROM pg_constraint WHERE conindid = indexrelid AND contype IN ('p', 'u', 'x'))`;

const OMISSIONS = {
  'row security': 'c.relrowsecurity',
  rules: 'c.relhasrules',
  'its tablespace': 'c.reltablespace <> 0',
  'its replica identity': `c.relkind <> 'f' AND c.relreplident <> 'd'`,
  'the type that it is made of': 'c.reloftype <> 0',
  'the options of a foreign table': `c.relkind = 'f'`,
  'that a trigger is disabled': `EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgenabled <> 'O')`,
  'storage settings of columns': `EXISTS (SELECT FROM ${LIVE_COLUMNS} AND (a.attoptions::text ~ 'n_distinct' OR a.attstattarget >= 0
    OR a.attstorage <> (SELECT typstorage FROM pg_type WHERE oid = a.atttypid) OR to_json(a) ->> 'attcompression' <> ''))`,
  'changes to inherited columns': `EXISTS (SELECT FROM ${LIVE_COLUMNS} AND NOT a.attislocal AND NOT EXISTS (
    SELECT FROM pg_inherits JOIN pg_attribute p ON p.attrelid = inhparent AND p.attname = a.attname
    LEFT JOIN pg_attrdef e ON e.adrelid = p.attrelid AND e.adnum = p.attnum WHERE inhrelid = c.oid
    AND p.attnotnull = a.attnotnull AND pg_get_expr(e.adbin, e.adrelid) IS NOT DISTINCT FROM pg_get_expr(d.adbin, d.adrelid)))`,
};
const OMITTED = Object.entries(OMISSIONS).map(([what, test]) => `CASE WHEN ${test} THEN '${what}' END`);

/** A trigger of the table or view `c`. */
export const TRIGGERS = 'pg_trigger t WHERE tgrelid = c.oid AND NOT tgisinternal';

const TABLE = `SELECT json_build_object('schema', n.nspname, 'name', c.relname, 'isUnlogged', c.relpersistence = 'u',
    'parents', (SELECT json_agg(${nameSql('inhparent')} ORDER BY inhseqno) FROM pg_inherits WHERE inhrelid = c.oid),
    'bound', pg_get_expr(c.relpartbound, c.oid), 'partitionBy', pg_get_partkeydef(c.oid),
    'foreignServer', (SELECT srvname FROM pg_foreign_table JOIN pg_foreign_server s ON s.oid = ftserver WHERE ftrelid = c.oid),
    'settings', ${settingsSql('c.reloptions')},
    'columns', (${COLUMNS}), 'constraints', (${CONSTRAINTS}), 'indexes', (${INDEXES}),
    'triggers', (SELECT json_agg(pg_get_triggerdef(t.oid, true) ORDER BY tgname) FROM ${TRIGGERS}),
    'omitted', array_remove(ARRAY[${OMITTED.join(', ')}], NULL))
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE c.relkind IN ('r', 'p', 'f') AND c.relname = @name::name
  AND CASE @schema::name WHEN '' THEN pg_table_is_visible(c.oid) ELSE n.nspname = @schema::name END`;

const BITS: Record<string, bigint> = { smallint: 15n, integer: 31n, bigint: 63n };

function identityOf({ type, identity, expression, sequence }: ColumnFacts): Identity | undefined {
  const bits = BITS[type];
  const isSerial = identity === '' && /^nextval\('(?:[^']|'')+'::regclass\)$/.test(expression ?? '');
  if (!sequence || !bits || (identity === '' && !isSerial)) return undefined;
  const { seed, step, minimum, maximum, cache, cycles } = sequence;
  const [least, most] = step.startsWith('-') ? [-(2n ** bits), -1n] : [1n, 2n ** bits - 1n];
  return {
    seed,
    step,
    ...stated({ minimum: BigInt(minimum) !== least && minimum, maximum: BigInt(maximum) !== most && maximum }),
    ...stated({ cache: cache !== '1' && cache, cycles, isAlways: identity === 'a', isSerial }),
  };
}

/** From version 18, NOT NULL is a constraint with a name, and can have a state that only a table's constraint can say. */
const isPlainNotNull = ({ type, definition }: ConstraintFacts): boolean =>
  type === 'n' && !/ (NO INHERIT|NOT VALID)$/.test(definition);

function columnDesign(facts: ColumnFacts, table: TableFacts): ColumnDesign {
  const { name, type, collation, isNotNull, expression, generated } = facts;
  const identity = identityOf(facts);
  const rule = table.constraints?.find((one) => one.type === 'n' && one.firstColumn === name);
  const ownName = rule?.name !== `${table.name}_${name}_not_null` && rule?.name;
  return {
    name,
    type,
    ...stated({
      collation,
      identity,
      notNull: isNotNull && (!rule || isPlainNotNull(rule)) && stated({ name: ownName }),
    }),
    ...(expression !== null && generated !== '' && { computed: { expression, isStored: generated === 's' } }),
    ...(expression !== null && generated === '' && !identity && { default: { expression } }),
  };
}

/** The server prints a column, a call or an expression in parentheses, and then what applies to it. */
function readPart(text: DdlText): KeyPart {
  const nulls = (['first', 'last'] as const).find((place) => text.takeLast(`NULLS ${place}`));
  const isDescending = text.takeLast('DESC');
  const qualifiedName = (): string => text.next(text.sees('.', 1) ? 3 : 1).text;
  const isColumn = !text.sees('(') && !text.sees('(', 1) && !text.sees('.', 1);
  const subject = isColumn
    ? { column: text.name() }
    : { expression: `${text.until(['(']).text}(${text.group().text})` };
  const collation = text.take('COLLATE') && qualifiedName();
  return { ...subject, ...stated({ collation, operatorClass: text.text, isDescending, nulls }) };
}

function constraintDesign({ name, definition, isTemporal, parent, settings }: ConstraintFacts): Constraint {
  const text = DdlText.of(definition, syntax);
  const state = {
    name,
    ...stated({ isUnchecked: text.takeLast('NOT VALID'), isDisabled: text.takeLast('NOT ENFORCED') }),
  };
  const whole = text.text;
  const rule = isTemporal ? undefined : readConstraint(text, readPart);
  if (!rule || text.length > 0) return { ...state, kind: 'other', definition: whole };
  // The text has no schema for a parent on the search path, and no settings for a key's index.
  if (rule.kind === 'foreignKey' && parent) return { ...state, ...rule, parent };
  return { ...state, ...rule, ...(isKey(rule) && stated({ settings })) };
}

function indexDesign({ name, definition }: { name: string; definition: string }): IndexDesign {
  const { method, ...index } = readIndex(DdlText.of(definition, syntax), name, readPart);
  return { ...index, ...stated({ method: method !== 'btree' && method }) };
}

/** No stand-ins here: a role that may not read the catalog gets the server's refusal, not a part of the design. */
export async function readDesign(query: Query, { schema, name }: ObjectName): Promise<TableDesign | undefined> {
  const [[document] = []] = await query(TABLE, { schema, name });
  if (document === undefined) return undefined;
  const table = JSON.parse(String(document)) as TableFacts;
  const { isUnlogged, parents, bound, partitionBy, foreignServer, settings, triggers, omitted } = table;
  const partitionOf = bound !== null && parents?.[0] && { parent: parents[0], bound };
  const inherits = !partitionOf && parents;
  const options = stated({ isUnlogged, inherits, partitionOf, partitionBy, foreignServer, settings });
  return {
    schema: table.schema,
    name: table.name,
    columns: (table.columns ?? []).map((column) => columnDesign(column, table)),
    constraints: (table.constraints ?? []).filter((one) => !isPlainNotNull(one)).map(constraintDesign),
    ...stated({ indexes: table.indexes?.map(indexDesign), triggers, omitted }),
    ...(Object.keys(options).length > 0 && { options }),
  };
}
