import { type ParseArgsOptionsConfig, parseArgs } from 'node:util';
import { messageOf } from '../../shared/errors';

/** Ends the program with exit status 2. */
export class UsageError extends Error {}

/** One word after `rowglass`. Results go to standard output, messages and progress to standard error. */
export interface Subcommand {
  /** Its lines in the help. */
  usage: string;
  /** `signal` fires at Ctrl+C. A failure is thrown, or given as an exit status when it has already been printed. */
  run(args: string[], signal: AbortSignal): Promise<number | void>;
}

type Parsed<Options extends ParseArgsOptionsConfig> = ReturnType<
  typeof parseArgs<{ options: Options; allowPositionals: true }>
>;

/** `names` are the positional arguments; those in brackets may be left out. */
export function readArguments<const Options extends ParseArgsOptionsConfig>(
  args: string[],
  names: string[],
  options: Options,
): Parsed<Options> {
  let parsed: Parsed<Options>;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/\. To specify.*/s, '.'));
  }
  const missing = names[parsed.positionals.length];
  if (missing && !missing.startsWith('[')) throw new UsageError(`${missing} is missing.`);
  // The surplus is not shown, since it may be the end of a connection string, with its password.
  if (parsed.positionals.length > names.length)
    throw new UsageError('There are too many arguments. Quote any that has spaces.');
  return parsed;
}
