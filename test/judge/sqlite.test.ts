import Database from 'better-sqlite3';
import { afterAll } from 'vitest';
import { sqliteFile } from '../support/files';
import {
  blobs,
  day,
  decimals,
  digits,
  fineMoment,
  floats,
  fraction,
  guid,
  hex,
  integers,
  longTexts,
} from './generating';
import { made, mapped, minute, moment, offset, oneOf, quoted, rarely, second, small, words } from './generating';
import { judge } from './judge';
import {
  anything,
  booleans,
  bytes,
  characters,
  folded,
  guids,
  moments,
  numbers,
  times,
  untypedText,
} from './reasoning';

const target = sqliteFile();
const database = new Database(target);
database.pragma('synchronous = OFF');
afterAll(() => database.close());

const inSql = (call, value) => made`${call}(${quoted(value)})`;
const isoMoment = made`${day}T${second}.${fraction(3)}Z`;
const unixTime = inSql('unixepoch', moment);
const invalidText = oneOf("CAST(x'636166E9' AS TEXT)", "CAST(x'636166E8' AS TEXT)", "'a' || char(0) || 'hidden'");
const asExpression = (column) => `coalesce(${column}, NULL)`;

judge({
  target,
  raw: (sql) => (sql.startsWith('SELECT') ? database.prepare(sql).raw().all() : database.exec(sql)),
  quote: (name) => `"${name.replaceAll('"', '""')}"`,
  names: ['[x]', 'Ж'],
  stored: (column) => `CASE typeof(${column}) WHEN 'text' THEN 'text ' || hex(${column}) ELSE quote(${column}) END`,
  keyedTable: 'WITHOUT ROWID',
  columns: [
    { type: 'INTEGER', kind: numbers, value: integers, inView: asExpression },
    { type: 'INT', holding: 'with strays', kind: numbers, value: rarely(oneOf("'n/a'", "''", 2.5), small) },
    { type: 'REAL', kind: numbers, value: floats, inView: asExpression },
    { type: 'DOUBLE', holding: 'with infinities', kind: numbers, value: rarely(oneOf('9e999', '-9e999'), decimals(2)) },
    { type: 'FLOAT', kind: numbers, value: decimals(3) },
    { type: 'DECIMAL(10,2)', kind: numbers, value: decimals(2) },
    {
      type: 'DECIMAL_TEXT(20,2)',
      kind: numbers,
      value: quoted(oneOf(decimals(2), made`123456789012345678.${digits(2)}`)),
    },
    { type: 'TEXT', kind: characters, value: quoted(longTexts) },
    {
      type: 'TEXT',
      holding: 'of words',
      kind: characters,
      value: quoted(made`${words}${words}`),
      inView: asExpression,
      kindInView: untypedText,
    },
    { type: 'VARCHAR(20)', holding: 'with invalid text', kind: characters, value: oneOf(invalidText, quoted(words)) },
    {
      type: 'TEXT COLLATE NOCASE',
      kind: folded((text) => text.replace(/[A-Z]/g, (one) => one.toLowerCase())),
      value: quoted(words),
    },
    { type: 'TEXT COLLATE RTRIM', kind: folded((text) => text.replace(/ +$/, '')), value: quoted(words) },
    { type: 'JSON_TEXT', kind: characters, value: quoted(oneOf('{"a": 1}', '{"a":1}', '1.50', '[]', 'null')) },
    { type: 'DATE', kind: moments, value: quoted(day), inView: (column) => `date(${column})` },
    { type: 'DATETIME', holding: 'at midnight', kind: moments, value: quoted(made`${day} 00:00:00.000`) },
    { type: 'DATETIME', holding: 'with T and Z', kind: moments, value: quoted(isoMoment) },
    { type: 'DATETIME', holding: 'of Unix time', kind: moments, value: unixTime },
    {
      type: 'TIMESTAMP',
      holding: 'of milliseconds',
      kind: moments,
      value: made`${inSql('unixepoch', made`2024-02-29 ${second}`)} * 1000 + ${fraction(3)}`,
    },
    { type: 'DATETIME', holding: 'of Julian days', kind: moments, value: inSql('julianday', moment) },
    {
      type: 'DATETIME',
      holding: 'in all spellings',
      kind: moments,
      value: rarely(
        "'unknown'",
        oneOf(unixTime, quoted(oneOf(day, moment, isoMoment, fineMoment(7), made`${day}T${minute}`))),
      ),
    },
    { type: 'DATETIMEOFFSET', kind: moments, value: quoted(made`${moment}${oneOf('', ' ')}${offset}`) },
    { type: 'TEXT', holding: 'of dates', kind: moments, value: quoted(moment) },
    { type: 'TIME', kind: times, value: quoted(oneOf(second, minute, made`${second}.${fraction(3)}`)) },
    { type: 'BOOLEAN', kind: booleans, value: oneOf(0, 1) },
    {
      type: 'BOOLEAN',
      holding: 'in all spellings',
      kind: booleans,
      value: oneOf(0, 1, -1, quoted(oneOf('t', 'f', 'true', 'FALSE', 'Y', 'n'))),
    },
    {
      type: 'GUID',
      holding: 'as text',
      kind: guids,
      value: quoted(
        oneOf(
          guid,
          mapped(guid, (text) => `{${text.toUpperCase()}}`),
        ),
      ),
    },
    { type: 'GUID', holding: 'as bytes', kind: guids, value: quoted(hex(16), 'x') },
    { type: 'BLOB', kind: bytes, isBinary: true, value: quoted(blobs, 'x') },
    {
      type: 'BLOB',
      holding: 'of text',
      kind: characters,
      kindInView: untypedText,
      value: quoted(made`${words}${words}`),
    },
    {
      type: '',
      kind: anything,
      value: oneOf(small, quoted(small), decimals(2), quoted(oneOf('ada', 'Bo', '', 'é')), "x'00ff'"),
    },
  ],
  relations: [
    { parent: 'TEXT COLLATE NOCASE', child: 'TEXT', families: [["'ada'", "'Ada'", "'ADA'"], ["'é'"], ["'É'"]] },
    {
      parent: 'TEXT COLLATE RTRIM',
      child: 'TEXT COLLATE NOCASE',
      families: [
        ["'a'", "'a '", "'a  '"],
        ["'A '", "'A'"],
      ],
    },
    { parent: 'TEXT', child: 'TEXT COLLATE NOCASE', families: [["'ada'"], ["'Ada'"], ["'01'"], ["'1'"]] },
    {
      parent: 'INTEGER',
      child: 'TEXT',
      families: [
        [1, "'01'", "'1.0'", "' 1'"],
        [10, "'1e1'"],
      ],
    },
    {
      parent: 'INTEGER',
      child: '',
      families: [[1, "'1'", '1.0'], [2n ** 53n], [2n ** 53n + 1n, `'${2n ** 53n + 1n}'`]],
    },
    { parent: 'DATETIME', families: [["'2025-01-31'"], ["'2025-01-31 10:00:00'"], ["'2025-01-31T10:00:00'"]] },
    { parent: 'BLOB', families: [["x'000102030405060708090a0b0c0d0e0f'"], ["x'41'"], ["'A'"], ["'0x41'"]] },
    { parent: 'TEXT', families: [["CAST(x'636166E9' AS TEXT)"], ["CAST(x'636166E8' AS TEXT)"]] },
  ],
});
