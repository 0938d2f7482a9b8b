import { backEnd } from '../support/back-end';

export const text = (name, value, type = 'any', more = {}) => ({ name, type, value: { text: value }, ...more });

export const ACCOUNTS = `CREATE TABLE accounts (id INT PRIMARY KEY, balance INT NOT NULL CHECK (balance >= 0));
  INSERT INTO accounts VALUES (1, 100), (2, 50);`;

export const counting = (limit = '') => `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n ${limit})`;

export const transfer = (to, amount = 30) =>
  `UPDATE accounts SET balance = balance + ${amount} WHERE id = 2;\nUPDATE accounts SET balance = balance - ${amount} WHERE id = ${to};`;

/** A query tab as the window drives it. Each run gives its outcome with its messages and the rows of its results. */
export async function openTab(target, options = {}, app = backEnd()) {
  const database = await app.open(target, options);
  const tab = await app.call('query.open', { database: database.handle });

  async function collect(name, input, watch = undefined) {
    const messages = [];
    const results = new Map();
    const onUpdate = (update) => {
      messages.push(...update.messages);
      for (const result of update.results) results.set(result.handle, result);
      watch?.(update);
    };
    const outcome = await app.call(name, { tab, ...input }, { onUpdate });
    for (const result of results.values()) {
      const query = { source: { kind: 'result', result: result.handle } };
      result.rows = (await app.call('rows.page', { query, offset: 0, count: 100 })).rows.map((row) => row.cells);
    }
    return {
      ...outcome,
      messages,
      said: messages.map((message) => message.text).join('\n'),
      results: [...results.values()],
    };
  }

  const run = (sql, { watch = undefined, ...script } = {}) =>
    collect('query.run', { script: { text: sql, ...script } }, watch);
  async function rows(sql, script = {}) {
    const { error, results } = await run(sql, script);
    if (error) throw new Error(error.message);
    return results.at(-1).rows;
  }

  return {
    app,
    database,
    handle: tab,
    run,
    rows,
    balances: async () => (await rows('SELECT balance FROM accounts ORDER BY id')).flat().map(Number),
    call: (routine, values = []) => collect('query.call', { routine, arguments: values }),
    transaction: (action, isolation = undefined) => collect('query.transaction', { action, isolation }),
    plan: async (sql, script = {}) => (await collect('query.plan', { script: { text: sql, ...script } })).plan,
    cancel: () => app.call('query.cancel', { tab }),
  };
}
