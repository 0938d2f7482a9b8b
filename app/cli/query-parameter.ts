import { messageOf } from '../../shared/errors';
import type { Argument } from '../../shared/ipc/query';
import { parameterKey } from '../../shared/sql/parameters';
import { parseValue } from '../../shared/values/parse';
import type { ValueType } from '../../shared/values/value';
import { UsageError } from './usage';

/** Each type under its own name, then under the names that engines give it. */
const TYPE_NAMES: [ValueType, ...string[]][] = [
  ['text', 'string', 'char', 'nchar', 'varchar', 'nvarchar'],
  ['integer', 'int', 'bigint', 'smallint', 'tinyint', 'int32', 'int64'],
  ['decimal', 'numeric', 'money'],
  ['float', 'real', 'double'],
  ['boolean', 'bool', 'bit'],
  ['date'],
  ['time'],
  ['datetime', 'datetime2', 'timestamp'],
  ['datetimeoffset', 'timestamptz'],
  ['guid', 'uuid', 'uniqueidentifier'],
  ['binary', 'blob', 'varbinary', 'bytea'],
  ['xml'],
  ['json'],
];

export const PARAMETER_TYPES = [...TYPE_NAMES.map(([type]) => type), 'file', 'null'];

function readOne(option: string, nextPosition: () => number): Argument {
  const [, written, typeName = '', text] = /^([@:$]?[^:=]*)(?::([^=]*))?(?:=(.*))?$/s.exec(option) ?? [];
  const wanted = typeName.toLowerCase().replace(/\([\d, ]*\)$|\(max\)$/, '');
  if (!written || (text === undefined && wanted !== 'null')) {
    throw new UsageError('--param takes NAME=VALUE or NAME:TYPE=VALUE.');
  }
  const name = written === '?' ? `?${nextPosition()}` : written;
  if (wanted === 'null' || text === undefined) return { name, type: 'any', value: null };
  if (wanted === 'file') return { name, type: 'binary', value: { file: text } };
  const type = wanted === '' ? 'any' : TYPE_NAMES.find((names) => names.includes(wanted))?.[0];
  if (!type) throw new UsageError(`There is no type “${typeName}”. Use one of: ${PARAMETER_TYPES.join(', ')}.`);
  try {
    parseValue(text, { name, valueType: type });
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  return { name, type, value: { text } };
}

/** Reads the values of `--param`. A positional one is named by its number, or by `?` for the next. */
export function readParameters(options: string[]): Argument[] {
  let position = 0;
  const list = options.map((option) => readOne(option, () => ++position));
  const keys = list.map(({ name }) => parameterKey(name));
  const repeated = list.find(({ name }, index) => keys.indexOf(parameterKey(name)) !== index);
  if (repeated) throw new UsageError(`The parameter ${repeated.name} is given twice.`);
  return list;
}
