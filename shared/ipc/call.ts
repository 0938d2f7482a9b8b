import type { ZodType } from 'zod';

/** A call's input is checked against its schema. Its output and its updates are types alone, since main is trusted. */
export interface Call<Input extends ZodType, Output, Update> {
  input: Input;
  /** Never set: it only carries the types. */
  types?: { output: Output; update: Update };
}

/** Declares a call: `returns<Output, Update>().given(schema)`. Updates are sent while the call is running. */
export function returns<Output = void, Update = never>(): {
  given<Input extends ZodType>(input: Input): Call<Input, Output, Update>;
} {
  return { given: (input) => ({ input }) };
}
