import { onTestFinished } from 'vitest';
import { Connection, Parameter } from '../../main/data';
import { queryOn, readResults } from '../../main/data/classes/statement';

/** An open connection that closes with the test. Parameters are `[name, value, options]`. */
export async function connect(target, options = {}) {
  const connection = new Connection(target, options);
  onTestFinished(() => connection.close());
  await connection.open();
  const results = (text, ...parameters) =>
    readResults(connection, { text, parameters: parameters.map((given) => new Parameter(...given)) });
  const rows = async (text, ...parameters) => (await results(text, ...parameters)).at(-1)?.rows ?? [];
  const scalar = async (text, ...parameters) => (await rows(text, ...parameters))[0][0];
  return { connection, results, rows, scalar, query: queryOn(connection) };
}
