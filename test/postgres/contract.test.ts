import { afterAll } from 'vitest';
import { contractSuite } from '../contract/contract-suite';
import { startPostgres } from '../support/postgres';

const server = await startPostgres();
afterAll(() => server.close());

contractSuite('PostgreSQL', {
  target: () => server.url(),
  reset: 'DROP TABLE IF EXISTS contract_people; CREATE TABLE contract_people (id integer PRIMARY KEY, name text)',
  manyRows: 'SELECT generate_series(1, 20000)',
  endless: 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n',
  probes: [
    ['NULL', null, 'getValue'],
    ["''", '', 'getString'],
    ["'水Ж😀'", '水Ж😀', 'getString'],
    ["''::bytea", new Uint8Array(), 'getBytes'],
    ["'\\x00ff'::bytea", Uint8Array.of(0, 255), 'getBytes'],
    ['false', false, 'getBoolean'],
    ["'-32768'::smallint", -32768, 'getInt16'],
    ['9007199254740993', 9007199254740993n, 'getInt64'],
    ["'-9223372036854775808'::bigint", -(2n ** 63n), 'getInt64'],
    ['0.15::real', 0.15, 'getFloat'],
    ['1.7976931348623157e308::float8', Number.MAX_VALUE, 'getDouble'],
    ["'-Infinity'::float8", -Infinity, 'getDouble'],
    ['123456789012345678.91::numeric(20,2)', '123456789012345678.91', 'getDecimal'],
    ['92233720368547758.07::money', '92233720368547758.07', 'getDecimal'],
    ['(-0.05)::money', '-0.05', 'getDecimal'],
    ["'2025-03-09 02:30'::timestamp", '2025-03-09 02:30:00', 'getDateTime'],
    ["'2025-06-01 10:00:00.12'::timestamp(6)", '2025-06-01 10:00:00.120000', 'getDateTime'],
    ["'2025-01-01 00:15 +05:45'::timestamptz", '2024-12-31 18:30:00 +00:00', 'getDateTime'],
    ["'6F9619FF-8B86-D011-B42D-00C04FC964FF'::uuid", '6f9619ff-8b86-d011-b42d-00c04fc964ff', 'getGuid'],
  ],
});
