import { expect, test } from 'vitest';
import { Draft, shownFields } from '../../renderer/features/connections/draft';
import { backEnd } from '../support/back-end';

async function newDraft() {
  const { call } = backEnd();
  const { forms } = await call('connections.forms');
  return new Draft(call, forms);
}

const labels = (draft) => shownFields(draft.form, draft.state.settings).map(({ label }) => label);

test('the form writes the string, which never shows the password', async () => {
  const draft = await newDraft();
  draft.setField('server', 'db.invalid');
  draft.setField('user', 'ada');
  draft.setField('password', 'p;w');
  expect((await draft.request()).target).toBe('Server=db.invalid;User ID=ada;Password="p;w"');
  expect(draft.state.text).toBe('Server=db.invalid;User ID=ada');
});

test('a pasted string fills the form, and keeps its keywords that have no field', async () => {
  const draft = await newDraft();
  draft.setText('<add connectionString="Data Source=db.invalid;Uid=ada;Pwd=secret;Max Pool Size=5"/>');
  await draft.hidePassword();
  expect(draft.state.text).toBe('Server=db.invalid;User ID=ada;Max Pool Size=5');
  draft.setField('database', 'Shop');
  expect((await draft.request()).target).toBe(
    'Server=db.invalid;Database=Shop;User ID=ada;Password=secret;Max Pool Size=5',
  );
});

test('the last edit counts, whichever side it was made on', async () => {
  const draft = await newDraft();
  draft.setField('server', 'first.invalid');
  draft.setText('postgres://ada@second.invalid/shop');
  await draft.request();
  expect(draft.state).toMatchObject({ provider: 'postgres', text: 'postgres://ada@second.invalid/shop' });
});

test('a string that cannot be read is refused, and leaves the form as it was', async () => {
  const draft = await newDraft();
  await expect(draft.request()).rejects.toThrow(/Enter a server/);
  draft.setField('server', 'db.invalid');
  draft.setText('srvr=db.invalid');
  await expect(draft.request()).rejects.toThrow(/Did you mean “server”/);
  expect(draft.state.settings).toEqual({ server: 'db.invalid' });
});

test('another kind of login has its own fields, and drops what it hides', async () => {
  const draft = await newDraft();
  draft.setText('Server=db.invalid;Uid=ada;Pwd=secret');
  await draft.request();
  draft.setField('authentication', 'entraDefault');
  expect(labels(draft)).not.toContain('Password');
  expect((await draft.request()).target).toBe('Server=db.invalid;Authentication=Active Directory Default');
});

test('another engine takes over the fields that both have, and stays chosen', async () => {
  const draft = await newDraft();
  draft.setText('Host=db.invalid;Port=5432;Username=postgres;SSL Mode=Require');
  await draft.request();
  draft.setForm(draft.forms.find(({ engine }) => engine === 'SQL Server'));
  draft.setText((await draft.request()).target);
  await draft.request();
  expect([draft.state.provider, draft.state.settings]).toEqual([
    'sqlserver',
    { server: 'db.invalid', user: 'postgres' },
  ]);
});

test('a file has no form', async () => {
  const draft = await newDraft();
  draft.setText('Data Source=shop.db;Mode=ReadOnly');
  expect((await draft.request()).target).toBe('Data Source=shop.db;Mode=ReadOnly');
  expect([draft.form, draft.state.file.engine, draft.state.readOnly]).toEqual([undefined, 'SQLite', true]);
});
