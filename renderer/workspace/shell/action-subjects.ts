import type { DatabaseObject } from '../../../shared/catalog';
import type { Database } from './database';
import type { Action } from './features';
import { currentDatabase, useWorkspace } from './workspace';

/** Makes the `enabled` and `run` of actions that apply to whatever `find` gives, while `suits` agrees. */
export function actingOn<Subject>(
  find: () => Subject | undefined,
): (run: (subject: Subject) => unknown, suits?: (subject: Subject) => boolean) => Pick<Action, 'enabled' | 'run'> {
  return (run, suits = () => true) => ({
    enabled() {
      const subject = find();
      return subject !== undefined && suits(subject);
    },
    run() {
      const subject = find();
      return subject === undefined ? undefined : run(subject);
    },
  });
}

export const onDatabase = actingOn(currentDatabase);

/** The table, view or routine that is selected in the tree or shown in the active tab. */
export const onObject = actingOn((): { database: Database; object: DatabaseObject } | undefined => {
  const { database, object } = useWorkspace.getState().current;
  return database && object && { database, object };
});
