import { misuse } from '../../../shared/errors';
import { type Shape, type ShapeCommand, commandsOf } from '../../../shared/shape/shape';
import type { BoundParameter, Request } from '../seam/driver';
import { ParameterLookup } from '../seam/parameter-lookup';

function parentCommands({ command, children }: Shape): ShapeCommand[] {
  return children.length > 0 ? [command, ...children.flatMap((child) => parentCommands(child.shape))] : [];
}

/** A request for each command. Every `?` is counted through the whole SHAPE, whatever order the commands run in. */
export function requestsOf(shape: Shape, whole: Request): Map<ShapeCommand, Request> {
  const output = whole.parameters.find(({ direction }) => direction !== 'input');
  if (output) throw misuse(`A SHAPE has no output parameters. Make ${output.name || '?'} an input.`);
  const lookup = new ParameterLookup(whole.parameters);
  const parents = new Set(parentCommands(shape));
  const requests = new Map<ShapeCommand, Request>();
  for (const command of commandsOf(shape)) {
    const parameters = new Set<BoundParameter>();
    let { text } = command;
    for (const marker of command.markers) {
      const parameter = lookup.find(marker);
      const isPositional = marker.text.startsWith('?');
      if (parameter) parameters.add(isPositional ? { ...parameter, name: '' } : parameter);
      // `?3` has its value now, and in its own command would mean another.
      if (isPositional) text = text.slice(0, marker.start) + '?'.padEnd(marker.text.length) + text.slice(marker.end);
    }
    requests.set(command, { ...whole, withCollations: parents.has(command), text, parameters: [...parameters] });
  }
  return requests;
}
