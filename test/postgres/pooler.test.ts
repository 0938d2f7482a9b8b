import { expect, test } from 'vitest';
import { onEachVersion, throughPooler } from '../support/postgres-versions';
import { connect } from './session';

onEachVersion((server) =>
  throughPooler(server, (pooled) => {
    test('a role logs in as itself', async () => {
      const url = await server.createRole('ada', await server.createDatabase());
      expect(await (await connect(pooled(url))).scalar('SELECT current_user')).toBe('ada');
    });
  }),
);
