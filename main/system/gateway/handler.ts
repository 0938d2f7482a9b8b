import type { ZodType, z } from 'zod';
import type { Call } from '../../../shared/ipc/call';
import type { Handles } from './handles';
import type { Host } from './host';

export interface CallContext<Update = never> {
  host: Host;
  handles: Handles;
  /** Fires when the window cancels the call or goes away. */
  signal: AbortSignal;
  update(update: Update): void;
}

export type Handlers<Calls extends Record<string, Call<ZodType, unknown, unknown>>> = {
  [Name in keyof Calls]: (
    input: z.output<Calls[Name]['input']>,
    context: CallContext<NonNullable<Calls[Name]['types']>['update']>,
  ) => Promise<NonNullable<Calls[Name]['types']>['output']>;
};
