import { misuse } from '../../../shared/errors';
import type { Token } from '../../../shared/sql/tokens';
import type { BoundParameter } from './driver';

/** Matches the parameter markers of one command, in the order they appear, to its parameters. */
export class ParameterLookup {
  private readonly positional: BoundParameter[];
  private readonly named = new Map<string, BoundParameter>();
  private position = 0;

  constructor(parameters: readonly BoundParameter[]) {
    // As in OLE DB, `?` takes parameters in order even when all of them were given names.
    const unnamed = parameters.filter((parameter) => parameter.name === '');
    this.positional = unnamed.length > 0 ? unnamed : [...parameters];
    if (unnamed.length === parameters.length) return;
    for (const parameter of parameters) this.named.set(parameter.name.toLowerCase(), parameter);
    for (const parameter of parameters) this.named.set(parameter.name, parameter);
  }

  /** `undefined` for a name without a parameter, which on some engines is a variable of the script's own. */
  find(marker: Token): BoundParameter | undefined {
    const name = marker.text.slice(1);
    if (!marker.text.startsWith('?')) return this.named.get(name) ?? this.named.get(name.toLowerCase());
    const number = name === '' ? ++this.position : Number(name);
    const parameter = this.positional[number - 1];
    if (!parameter) throw misuse(`The command has no value for ? number ${number}. Add a parameter for each ?.`);
    return parameter;
  }

  require(marker: Token): BoundParameter {
    const parameter = this.find(marker);
    if (!parameter) throw misuse(`The command has no value for ${marker.text}. Add a parameter of that name.`);
    return parameter;
  }
}
