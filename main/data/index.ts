import '../system/processes/runtime';

export type { IsolationLevel, ParameterDirection } from '../../shared/catalog';
export { type ErrorKind, RowglassError } from '../../shared/errors';
export type { Column, Value, ValueType } from '../../shared/values/value';
export type { EngineMessage } from './seam/driver';
export { Command, type CommandType } from './classes/command';
export { Connection, type ConnectionOptions, type ConnectionState } from './classes/connection';
export { type CommandBehavior, DataReader, type FieldValue } from './classes/data-reader';
export { Parameter, ParameterCollection, type ParameterOptions } from './classes/parameter';
export { Transaction } from './classes/transaction';
