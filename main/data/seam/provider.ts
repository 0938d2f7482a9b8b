import type { Engine } from '../../../shared/catalog';
import type { ValueLimits } from '../../../shared/editing/limits';
import type { Statement } from '../../../shared/sql/statements';
import type { Column, Value } from '../../../shared/values/value';
import type { Target, TargetReader } from '../targets/target';
import type { Catalog } from './catalog';
import type { Dialect } from './dialect';
import type { Driver } from './driver';
import type { Writing } from './writing';

export interface PlanNode {
  operation: string;
  /** Estimates and conditions, in the engine's words. */
  detail?: string;
  children: PlanNode[];
}

/** Shows how the engine would run a statement, without running it. */
export interface Planning {
  /** Run as commands of their own around the explained statement. */
  before?: string;
  after?: string;
  explain(statement: string): string;
  read(results: { columns: Column[]; rows: Value[][] }[]): PlanNode[];
}

/** Has the engine write many rows as one text, where fetching their values one by one is most of an export's time. */
export interface Packing {
  /** Makes the statements that follow see one state of the database. */
  snapshot: string;
  mostColumns: number;
  /**
   * Gives one row: how many rows `rest` selects, their greatest key, and the bytes of a JSON array for each, in the
   * database's encoding. The bytes are NULL for a value such as a BLOB or a long text. `rest` starts at FROM and limits the rows.
   */
  select(columns: { expression: string; column: Column }[], key: string, rest: string): string;
}

/** Everything that Rowglass knows about one kind of database. */
export interface Provider extends Engine {
  id: string;
  /** For the file dialog, without dots. */
  fileExtensions: string[];
  targets: TargetReader;
  catalog: Catalog;
  dialect: Dialect;
  writing: Writing;
  planning: Planning;
  packing?: Packing;
  /** Throws for a statement that the driver is sure to refuse, so that a script can be refused before any of it runs. */
  checkStatement?(statement: Statement): void;
  /** A function, so that a driver's package is loaded only in the process that uses it. */
  loadDriver(): Promise<Driver>;
  /**
   * For a format that is read through a working copy: makes the copy in `folder` and gives a target that uses it.
   * The window calls this once, so that its connections share the copy; a driver given no copy makes its own.
   */
  prepare?(target: Target, folder: string): Promise<Target>;
}

export function limitsOf({ writing, capabilities }: Provider, column: Column): ValueLimits {
  return { ...writing.range(column), ...writing.limits(column), bytes: capabilities.maxValueSize };
}
