import fc from 'fast-check';
import { expect, test } from 'vitest';
import { targets } from '../../main/data/providers/postgres/connecting/target';
import { resolveTarget } from '../../main/data/providers/registry';
import { readTargetSource } from '../../main/data/targets/target-source';

const SHOP = { server: 'db.example', port: '6543', database: 'my shop', user: 'ann', password: "p;w '@" };

test.each([
  "postgresql://ann:p%3Bw%20'%40@db.example:6543/my%20shop",
  'jdbc:postgresql://db.example:6543/my shop?user=ann&password=p%3Bw+%27@',
  'Host=db.example;Port=6543;Database=my shop;Username=ann;Password="p;w \'@";Pooling=true',
  'Server=db.example:6543;Database=my shop;User Name=ann;PWD="p;w \'@"',
  "Driver={PostgreSQL Unicode};Server=db.example;Port=6543;Database=my shop;Uid=ann;Pwd={p;w '@}",
  '<add name="a" providerName="Npgsql" connectionString="Server=db.example;Port=6543;Database=my shop;User Id=ann;Password=&quot;p;w \'@&quot;"/>',
])('%s', (text) => {
  expect(resolveTarget(text)).toEqual({
    provider: 'postgres',
    title: 'my shop',
    location: 'postgresql://db.example:6543/my shop',
    readOnly: false,
    settings: SHOP,
  });
});

test.each([
  [
    "host=db.example dbname='my shop' password='a \\' b'",
    { server: 'db.example', database: 'my shop', password: "a ' b" },
  ],
  ['user=ann host=db.example', { server: 'db.example', user: 'ann' }],
  ['postgres://[::1]/a?sslmode=verify-full', { server: '::1', database: 'a', sslMode: 'verify-full' }],
  ['postgres:///a?host=/run/postgresql', { server: '/run/postgresql', database: 'a' }],
  ['postgres://h?sslmode=no-verify', { server: 'h', sslMode: 'require', trustCertificate: 'true' }],
  ['postgres://h?sslrootcert=ca.pem', { server: 'h', sslMode: 'verify-full', rootCertificate: 'ca.pem' }],
  ['Server=h;Port=5432;Password=', { server: 'h', port: '5432', password: '' }],
])('%s has its settings', (text, settings) => expect(resolveTarget(text).settings).toEqual(settings));

test.each([
  ['Host=h;Databse=a', /Did you mean “database”/],
  ['Host=h;SSL Mode=sometimes', /Use one of: Disable, Prefer, Require/],
  ['Host=h;Port=70000', /from 1 to 65535/],
  ['Host=a,b', /one host/],
  ['host=h password=two words', /single quotes/],
])('%s is refused', (text, message) => expect(() => resolveTarget(text)).toThrow(message));

test.each(['Server=h;Database=a;User Id=sa', 'Data Source=a.db', 'Provider=SQLOLEDB;Port=5432'])(
  '%s is left to another provider',
  (text) => expect(targets.claims(readTargetSource(text))).toBe(false),
);

test("the dialog's settings survive as a connection string", () => {
  const text = fc.string({ minLength: 1 });
  const sslMode = fc.constantFrom('disable', 'prefer', 'require', 'verify-ca', 'verify-full');
  const settings = fc.record({
    server: fc.constantFrom('h', '::1'),
    user: text,
    password: fc.string(),
    database: text,
    sslMode,
  });
  fc.assert(
    fc.property(settings, (given) => void expect(resolveTarget(targets.form.write(given)).settings).toEqual(given)),
  );
});
