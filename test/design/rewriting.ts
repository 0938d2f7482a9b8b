import { expect } from 'vitest';
import { queryOn } from '../../main/data/classes/statement';

/** Writes the named tables of one connection into another, expects the same designs there, and gives them by name. */
export async function writeAgain(source, copy, names, comparable = (design) => design) {
  const { catalog, writing } = source.provider;
  const designs = {};
  for (const name of names) {
    const design = await catalog.design(queryOn(source), typeof name === 'string' ? { schema: '', name } : name);
    for (const statement of writing.ddl.createTable(design)) await copy.createCommand(statement).executeNonQuery();
    designs[design.name] = design;
  }
  for (const design of Object.values(designs)) {
    for (const trigger of design.triggers ?? []) await copy.createCommand(trigger).executeNonQuery();
  }
  for (const design of Object.values(designs))
    expect(comparable(await catalog.design(queryOn(copy), design))).toEqual(comparable(design));
  return designs;
}

/** Each step is a statement, with the rows that it gives as text or a pattern for its error. The engine is the judge. */
export async function expectBehaviour(connections, steps) {
  for (const connection of connections) {
    for (const [statement, expected] of steps) {
      const rows = queryOn(connection)(statement);
      if (expected instanceof RegExp) await expect(rows, statement).rejects.toThrow(expected);
      else expect((await rows).join(';'), statement).toBe(expected ?? '');
    }
  }
}
