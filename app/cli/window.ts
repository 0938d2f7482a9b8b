import { runElectron } from './electron';
import { serve } from './serve';
import { type Subcommand, readArguments } from './usage';

export const windowCommand: Subcommand = {
  usage: 'rowglass [TARGET]\n    The desktop window.',
  async run(args, signal) {
    const { positionals } = readArguments(args, ['[TARGET]'], {});
    const outcome = await runElectron(positionals, signal);
    if ('status' in outcome) return outcome.status;
    console.error(`${outcome.obstacle}, so Rowglass opens in a browser instead.`);
    return serve({ target: positionals[0], port: 0, open: true }, signal);
  },
};
