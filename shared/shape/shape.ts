import type { Token } from '../sql/tokens';

/** The SQL between a pair of braces. */
export interface ShapeCommand {
  text: string;
  /** The line of the whole SHAPE on which `text` starts. */
  line: number;
  /** Its parameter markers, with positions within `text`. */
  markers: Token[];
}

/** A column that RELATE names. */
export interface KeyName {
  name: string;
  /** Where it is written, for the error when there is no such column. */
  place: Place;
}

export interface Place {
  line: number;
  column: number;
}

export interface ShapeChild {
  /** Of the column that holds the child's rows. */
  name: string;
  shape: Shape;
  parentKey: KeyName[];
  childKey: KeyName[];
}

/** A command whose rows each get one more column for each child. */
export interface Shape {
  command: ShapeCommand;
  children: ShapeChild[];
}

export function placeText({ line, column }: Place): string {
  return `line ${line}, column ${column} of the SHAPE`;
}

/** In the order in which they are written. */
export function commandsOf({ command, children }: Shape): ShapeCommand[] {
  return [command, ...children.flatMap(({ shape }) => commandsOf(shape))];
}
