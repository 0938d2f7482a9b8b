import { describe, expect, test } from 'vitest';
import { logIn } from '../../main/data/providers/sqlserver/odbc/login';
import { plainSelect } from '../../main/data/providers/sqlserver/odbc/plain-select';
import { odbcColumn, odbcValue, refuseLossy } from '../../main/data/providers/sqlserver/odbc/values';
import { parseConnectionString } from '../../main/data/targets/connection-string';

const column = (sqlType, size, name = 'c') => odbcColumn({ name, sqlType, size, nullable: true });
const COLUMNS = [column('int identity', 10, 'id'), column('decimal', 20, 'sum')];
const rewritten = (text) => plainSelect(text)?.withExactText(COLUMNS)?.replace(/\s+/g, ' ').trim();

describe('a SELECT', () => {
  test.each([
    ['SELECT id, t.[a] FROM t ORDER BY t.[a]', 'SELECT id, CAST(t.[a] AS varchar(50)) FROM t ORDER BY t.[a]'],
    ['SELECT TOP (1) f(a, b) x, SUM(a) AS s;', 'SELECT TOP (1) f(a, b) x, CAST(SUM(a) AS varchar(50)) ;'],
    ['SELECT id, s = a * b FROM t', 'SELECT id, CAST(a * b AS varchar(50)) FROM t'],
    ['SELECT id, (SELECT a FROM u) s FROM t', 'SELECT id, CAST((SELECT a FROM u) AS varchar(50)) FROM t'],
    ['SELECT id, CASE a WHEN 1 THEN b END', 'SELECT id, CAST(CASE a WHEN 1 THEN b END AS varchar(50))'],
    ['SELECT * FROM t', 'SELECT [id], CAST([sum] AS varchar(50)) FROM t'],
  ])('asks for its decimals as text: %s', (text, expected) => expect(rewritten(text)).toBe(expected));

  test.each([
    'SELECT id, a AS s FROM t ORDER BY s',
    'SELECT id, a FROM t ORDER BY id, 2',
    'SELECT DISTINCT id, a FROM t',
    'SELECT t.*, u.* FROM t, u',
    'SELECT id, a FROM t UNION SELECT id, a FROM u',
  ])('is left as it is where that would change its result: %s', (text) => expect(rewritten(text)).toBeUndefined());

  test.each([
    'SELECT id, a INTO u FROM t',
    'SELECT id FROM t DELETE t',
    'SELECT 1 FETCH NEXT FROM c',
    'SELECT @a = 1',
    'EXEC p',
  ])('is not tried beforehand when it does more than read: %s', (text) => expect(plainSelect(text)).toBeUndefined());

  test('is tried for no row and without its order', () => {
    const { probe } = plainSelect('SELECT TOP 5 a FROM t WHERE (b = 1) ORDER BY a');
    expect(probe).toBe('SELECT TOP (0) a FROM t WHERE (b = 1)');
  });
});

describe('a value', () => {
  const moment = (text, nanosecondsDelta) => Object.assign(new Date(text), { nanosecondsDelta });

  test.each([
    [column('money', 19), 99_999_999_999.9999, '99999999999.9999'],
    [column('decimal', 15), 1e-7, '0.0000001'],
    [column('real', 24), Math.fround(0.15), 0.15],
    [column('datetime2', 27), moment('2025-06-01T10:00:00.123Z', 0.0004567), '2025-06-01 10:00:00.1234567'],
    [column('time', 8), moment('1970-01-01T02:30:00Z', 0), '02:30:00'],
  ])('of $dataType is restored', (type, given, expected) => expect(odbcValue(given, type)).toBe(expected));

  test('that a double cannot hold is refused', () => {
    expect(() => odbcValue(1e11, column('money', 19))).toThrow(/would change the money values of the column c/);
    for (const type of ['decimal', 'datetimeoffset', 'sql_variant']) {
      expect(() => refuseLossy(column(type, 16))).toThrow(/CAST it/);
    }
  });
});

test('the login is trusted and encrypted, and tries each driver until one is installed', async () => {
  const tried = [];
  const open = ({ conn_str: text }, done) => {
    tried.push(Object.fromEntries(parseConnectionString(text)));
    done({ message: 'Data source name not found and no default driver specified' });
  };
  await expect(logIn({ open }, { server: 'db.invalid\\A', database: 'a};Uid=b' })).rejects.toThrow(/ODBC Driver 18/);
  const common = { server: 'tcp:db.invalid\\A', database: 'a};Uid=b', trusted_connection: 'yes', encrypt: 'yes' };
  expect(tried).toMatchObject(
    [18, 17].map((version) => ({ ...common, driver: `ODBC Driver ${version} for SQL Server` })),
  );
});
