import '../runtime';

export type { IsolationLevel, ParameterDirection } from '../../shared/catalog';
export { type ErrorKind, RowglassError } from '../../shared/errors';
export type { Column, Value, ValueType } from '../../shared/values/value';
export type { EngineMessage } from '../providers/driver';
export { Command, type CommandType } from './command';
export { Connection, type ConnectionOptions, type ConnectionState } from './connection';
export { type CommandBehavior, DataReader, type FieldValue } from './data-reader';
export { Parameter, ParameterCollection, type ParameterOptions } from './parameter';
export { Transaction } from './transaction';
