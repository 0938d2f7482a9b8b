import mssql from 'mssql';
import { afterAll } from 'vitest';
import { liveServer, noLiveServer, scratchDatabase } from '../sqlserver/live-server';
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
  made,
} from './generating';
import { minute, moment, offset, oneOf, quoted, rarely, second, singles, texts, whole, words } from './generating';
import { judge } from './judge';
import { booleans, bytes, engineOrder, folded, guids, moments, numbers, times, zeroFilledBytes } from './reasoning';

const server = liveServer ? await scratchDatabase() : undefined;
const pool = server && (await new mssql.ConnectionPool(`${liveServer};Database=${server.name}`).connect());
afterAll(() => pool?.close().then(() => server.drop()));

const [{ version = '' } = {}] = (await pool?.query('SELECT @@VERSION AS version'))?.recordset ?? [];
// Babelfish keeps six digits of a second.
const ticks = oneOf('000', '003', '500', '007', '997');
const finest = version.includes('Babelfish') ? 6 : 7;

const unpadded = (text) => text.replace(/ +$/, '');
const caseless = folded((text) => unpadded(text).toLowerCase());
/** A collation orders text, and the bytes of a uniqueidentifier count in an order of the server's own. */
const text = (type, value, more = {}) => ({
  type,
  kind: engineOrder,
  inResults: caseless,
  value: quoted(value, 'N'),
  ...more,
});

judge({
  target: server?.target,
  skipped: liveServer ? undefined : noLiveServer,
  raw: async (sql) => (await Object.assign(pool.request(), { arrayRowMode: true }).batch(sql)).recordset,
  quote: (name) => `[${name.replaceAll(']', ']]')}]`,
  // The bare driver would round these to a float or a Date.
  stored(column, { type, kind }) {
    if (kind === moments || kind === times)
      return `CAST(CAST(${column} AS ${/offset|^time/.test(type) ? type : 'datetime2'}) AS varchar(40))`;
    return /decimal|money/.test(type) ? `CAST(CAST(${column} AS decimal(38,15)) AS varchar(50))` : column;
  },
  columns: [
    { type: 'bigint', kind: numbers, value: integers },
    { type: 'tinyint', kind: numbers, value: whole(0, 255) },
    // Floats too large for a decimal are added as floats.
    { type: 'float', kind: numbers, summedDigits: 13, value: quoted(floats) },
    { type: 'real', kind: numbers, summedDigits: 6, value: quoted(singles) },
    { type: 'decimal(20,2)', kind: numbers, value: quoted(oneOf(decimals(2), made`123456789012345678.${digits(2)}`)) },
    { type: 'decimal(30,15)', kind: numbers, value: quoted(decimals(15)) },
    { type: 'money', kind: numbers, value: quoted(rarely('922337203685477.5807', decimals(4))) },
    { type: 'bit', kind: booleans, value: oneOf(0, 1) },
    text('nvarchar(40)', texts),
    text('nvarchar(max)', longTexts, { isNoKey: true }),
    text('varchar(9)', oneOf(words, 'é-001', 'é001')),
    text('nvarchar(9) COLLATE Latin1_General_CS_AS', words, { inResults: folded(unpadded) }),
    text('nchar(6)', words, { isPadded: true }),
    text('char(6)', words, { isPadded: true }),
    text('uniqueidentifier', guid, { inResults: guids }),
    { type: 'date', kind: moments, value: quoted(day) },
    { type: 'datetime', kind: moments, value: quoted(made`${day}T${second}.${ticks}`) },
    { type: 'datetime', holding: 'at midnight', kind: moments, value: quoted(made`${day}T00:00:00`) },
    { type: 'smalldatetime', kind: moments, value: quoted(made`${day}T${minute}:00`) },
    { type: `datetime2(${finest})`, kind: moments, value: quoted(fineMoment(finest)) },
    { type: 'datetimeoffset(0)', kind: moments, value: quoted(made`${moment} ${offset}`) },
    { type: 'time(3)', kind: times, value: quoted(made`${second}.${fraction(3)}`) },
    { type: 'varbinary(max)', kind: zeroFilledBytes, isBinary: true, isNoKey: true, value: made`0x${blobs}` },
    { type: 'binary(4)', kind: bytes, isBinary: true, value: made`0x${hex(4)}` },
  ],
  relations: [
    { parent: 'varchar(9)', families: [["'ada'", "'Ada'", "'ADA '"], ["'é'", "'É'"], ["'e'"]] },
    { parent: 'nchar(4)', families: [["N'ж'", "N'Ж '"], ["N'ab'"]] },
    { parent: 'datetime', families: [["'2025-01-31T00:00:00'"], ["'2025-01-31T00:00:00.003'"]] },
    { parent: 'datetimeoffset(0)', families: [["'2025-01-01 00:15:00 +05:45'"], ["'2025-01-01 00:15:00 +00:00'"]] },
    { parent: 'bigint', families: [[2n ** 53n], [2n ** 53n + 1n]] },
  ],
});
