export interface Progress {
  done: number;
  /** Absent while unknown. */
  total?: number;
  /** What is being counted, in the plural. */
  unit: string;
}
