import { createStore } from 'zustand';
import type { DatabaseObject, RoutineParameter } from '../../../../shared/catalog';
import { type Tab, objectOf } from '../../../workspace/shell/workspace';
import { type Entries, toArgument } from './entries';
import { Runner } from './runner';

export function takesValue({ direction }: RoutineParameter): boolean {
  return direction === 'input' || direction === 'inputOutput';
}

/** The form of a procedure or function. */
export class RoutineTab {
  readonly runner: Runner;
  readonly routine: DatabaseObject;
  /** `parameters` is absent until the catalog has answered. */
  readonly store = createStore<{ parameters?: RoutineParameter[]; entries: Entries }>(() => ({ entries: {} }));

  constructor(tab: Tab) {
    this.runner = new Runner(tab.database);
    this.routine = objectOf(tab) ?? { schema: '', name: tab.title, kind: 'procedure' };
  }

  async run(): Promise<void> {
    const { parameters, entries } = this.store.getState();
    if (!parameters || this.runner.isRunning) return;
    const values = parameters
      .filter(takesValue)
      .flatMap(({ name, valueType }) => toArgument(name, valueType, entries[name]));
    await this.runner.call(this.routine, values);
  }

  close(): void {
    this.runner.close();
  }
}
