import { contractSuite } from '../contract/contract-suite';
import { sqliteFile } from '../support/files';

const counting = (limit) => `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n ${limit})`;

const fixture = {
  target: () => sqliteFile(),
  reset: 'CREATE TABLE contract_people (id INTEGER PRIMARY KEY, name TEXT)',
  manyRows: `${counting('LIMIT 20000')} SELECT i FROM n`,
  probes: [
    ['NULL', null, 'getValue'],
    ["''", '', 'getString'],
    ["'水Ж😀'", '水Ж😀', 'getString'],
    ["x''", new Uint8Array(), 'getBytes'],
    ["x'00ff'", Uint8Array.of(0, 255), 'getBytes'],
    ['0', false, 'getBoolean'],
    ['255', 255, 'getByte'],
    ['-32768', -32768, 'getInt16'],
    ['9007199254740993', 9007199254740993n, 'getInt64'],
    ['-9223372036854775808', -(2n ** 63n), 'getInt64'],
    ['0.15', 0.15, 'getFloat'],
    ['1.7976931348623157e308', Number.MAX_VALUE, 'getDouble'],
    ['19.99', '19.99', 'getDecimal'],
    ["'2025-06-01 10:00:00.1234567'", '2025-06-01 10:00:00.1234567', 'getDateTime'],
    ["'2025-01-01 00:15 +05:45'", '2025-01-01 00:15 +05:45', 'getDateTime'],
    ["x'FF19966F868B11D0B42D00C04FC964FF'", '6F9619FF-8B86-D011-B42D-00C04FC964FF', 'getGuid'],
  ],
};

contractSuite('SQLite in a connection process', { ...fixture, endless: `${counting('')} SELECT count(*) FROM n` });
