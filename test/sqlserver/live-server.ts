import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { Connection } from '../../main/data';

/** A connection string whose login may create databases. */
export const liveServer = process.env.ROWGLASS_TEST_SQLSERVER;
export const noLiveServer = 'ROWGLASS_TEST_SQLSERVER does not name a live server';

/** Runs a script, divided at its GO lines. */
export async function runScript(target, script) {
  await using connection = new Connection(`${target};Pooling=false`);
  await connection.open();
  for (const batch of script.split(/^GO\s*$/im)) {
    if (batch.trim() !== '') await connection.createCommand(batch).executeNonQuery();
  }
}

/** Creating or dropping a database can fail while another test does so, or before the server sees a connection go. */
async function administer(statement) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await runScript(`${liveServer};Database=master`, statement);
    } catch (error) {
      if (attempt === 8 || error.kind !== 'engine') throw error;
      await setTimeout(Math.random() * 1000);
    }
  }
}

/** Creates a database on the live server. Close its connections before `drop`. */
export async function scratchDatabase(script = '', name = `rowglass_test_${randomBytes(4).toString('hex')}`) {
  const drop = () => administer(`DROP DATABASE IF EXISTS ${name}`);
  await drop();
  await administer(`CREATE DATABASE ${name}`);
  const target = `${liveServer};Database=${name};Pooling=false`;
  await runScript(target, script);
  return { name, target, drop };
}
