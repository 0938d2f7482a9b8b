import type { DatabaseObject } from '../../../shared/catalog';
import { misuse } from '../../../shared/errors';
import type { Argument } from '../../../shared/ipc/query';
import type { Connection } from '../../data/classes/connection';
import { Parameter } from '../../data/classes/parameter';
import { commandFor, queryOn } from '../../data/classes/statement';
import { quoteObject } from '../../data/seam/dialect';
import { readArgument } from './arguments';
import { mustRefuseWrites, readOnlyRefusal } from './check-script';
import { type RunObserver, execute } from './execute';
import type { ScriptOutcome } from './run-script';

export interface RoutineCall {
  routine: DatabaseObject;
  arguments: Argument[];
  timeout?: number;
}

/** Runs a procedure or function with each value sent as the type that its parameter declares. */
export async function callRoutine(
  connection: Connection,
  call: RoutineCall,
  observer: RunObserver,
): Promise<ScriptOutcome> {
  const { catalog, dialect, capabilities } = connection.provider;
  const { routine } = call;
  if (routine.kind === 'procedure' && mustRefuseWrites(connection)) throw readOnlyRefusal(connection, routine.name);
  const command = commandFor(connection, { text: quoteObject(dialect, routine) });
  command.type = 'storedProcedure';
  command.timeout = call.timeout ?? 0;
  for (const declared of await catalog.parameters(queryOn(connection, observer.signal), routine)) {
    const { name, valueType: type, direction, dataType, size, precision, scale } = declared;
    const argument = call.arguments.find((candidate) => candidate.name === name);
    if (!argument && direction === 'input') {
      if (declared.hasDefault !== false) continue;
      throw misuse(`There is no value for ${name}, which has no default. Enter one, or choose NULL.`, {
        code: 'MISSING_PARAMETER',
      });
    }
    const value = argument ? await readArgument({ ...argument, type }, capabilities) : null;
    const label = direction === 'returnValue' ? 'Return value' : name;
    command.parameters.add(new Parameter(label, value, { type, direction, dataType, size, precision, scale }));
  }
  const { errors, counts } = await execute(command, observer);
  const rowsAffected = counts.length > 0 ? counts.reduce((sum, count) => sum + count) : -1;
  return { error: errors[0], rowsAffected, changedRows: true, changedStructure: true };
}
