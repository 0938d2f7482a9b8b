const DIGITS = '(VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9))';
const tables = (names) => [...names].map((name) => `${DIGITS} ${name} (n)`).join(', ');

export const CONTRACT_FIXTURE = {
  reset: 'DROP TABLE IF EXISTS contract_people; CREATE TABLE contract_people (id int PRIMARY KEY, name nvarchar(40))',
  manyRows: `SELECT 1 + a.n + 10 * b.n + 100 * c.n + 1000 * d.n FROM ${tables('abcd')} WHERE d.n < 5 ORDER BY 1`,
  // It keeps sending rows, so that a server which ignores the cancel still stops when it is hung up on.
  endless: `SELECT 1 FROM ${tables('abcdefghijk')}`,
  probes: [
    ['NULL', null, 'getValue'],
    ["N''", '', 'getString'],
    ["CAST(N'水Ж😀' AS nvarchar(9))", '水Ж😀', 'getString'],
    ["CAST('é€' AS varchar(9))", 'é€', 'getString'],
    ["CAST('<a>1</a>' AS xml)", '<a>1</a>', 'getString'],
    ['CAST(0x AS varbinary(max))', new Uint8Array(), 'getBytes'],
    ['CAST(0x00FF AS image)', Uint8Array.of(0, 255), 'getBytes'],
    ['CAST(0 AS bit)', false, 'getBoolean'],
    ['CAST(255 AS tinyint)', 255, 'getByte'],
    ['CAST(-32768 AS smallint)', -32768, 'getInt16'],
    ['CAST(9007199254740993 AS bigint)', 9007199254740993n, 'getInt64'],
    ["CAST('-9223372036854775808' AS bigint)", -(2n ** 63n), 'getInt64'],
    ['CAST(0.15 AS real)', 0.15, 'getFloat'],
    ["CAST('1.7976931348623157e308' AS float)", Number.MAX_VALUE, 'getDouble'],
    ['CAST(123456789012345678.91 AS decimal(20,2))', '123456789012345678.91', 'getDecimal'],
    ["CAST('-922337203685477.5808' AS money)", '-922337203685477.5808', 'getDecimal'],
    ["CAST('2025-01-01 00:15 +05:45' AS datetimeoffset(0))", '2025-01-01 00:15:00 +05:45', 'getDateTime'],
    [
      "CAST('6F9619FF-8B86-D011-B42D-00C04FC964FF' AS uniqueidentifier)",
      '6F9619FF-8B86-D011-B42D-00C04FC964FF',
      'getGuid',
    ],
  ],
};
