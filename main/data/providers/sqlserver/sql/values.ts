/**
 * The wire forms of the types that the driver would pass through a float or a `Date` (MS-TDS 2.2.5.5.1), in both
 * directions. The one `Date` here does calendar arithmetic on whole UTC seconds, which it holds exactly.
 */

const DAY = 86_400;
/** Days from 0001-01-01, where the newer types count from. */
const UNIX_EPOCH = 719_162;
const EPOCH_1900 = 693_595;

export function unitsText(units: bigint, scale: number): string {
  const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, '0');
  const sign = units < 0n ? '-' : '';
  return scale === 0 ? sign + digits : `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The text must have no more than `scale` decimals. */
export function textUnits(text: string, scale: number): bigint {
  const [whole = '', fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(scale, '0'));
}

export function decodeDecimal(bytes: Buffer, scale: number): string {
  let units = 0n;
  for (let at = bytes.length - 4; at > 0; at -= 4) units = (units << 32n) | BigInt(bytes.readUInt32LE(at));
  return unitsText(bytes[0] === 1 ? units : -units, scale);
}

export function encodeDecimal(units: bigint, precision: number): Buffer {
  const bytes = Buffer.alloc(decimalLength(precision), units < 0n ? 0 : 1);
  let rest = units < 0n ? -units : units;
  for (let at = 1; at < bytes.length; at += 4, rest >>= 32n) bytes.writeUInt32LE(Number(rest & 0xffffffffn), at);
  return bytes;
}

export function decimalLength(precision: number): number {
  return 5 + 4 * [9, 19, 28].filter((limit) => precision > limit).length;
}

/** Eight bytes hold their high half first. */
export function decodeMoney(bytes: Buffer): string {
  const first = BigInt(bytes.readInt32LE(0));
  return unitsText(bytes.length === 4 ? first : (first << 32n) | BigInt(bytes.readUInt32LE(4)), 4);
}

export function encodeMoney(units: bigint): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeInt32LE(Number(units >> 32n), 0);
  bytes.writeUInt32LE(Number(units & 0xffffffffn), 4);
  return bytes;
}

function secondsText(days: number, seconds: number): string {
  return new Date(((days - UNIX_EPOCH) * DAY + seconds) * 1000).toISOString().slice(0, 19).replace('T', ' ');
}

function momentText(days: number, ticks: number, scale: number, offsetMinutes: number = 0): string {
  const fraction = ticks % 10 ** scale;
  const whole = secondsText(days, (ticks - fraction) / 10 ** scale + offsetMinutes * 60);
  return scale === 0 ? whole : `${whole}.${String(fraction).padStart(scale, '0')}`;
}

export type Moment = 'date' | 'time' | 'datetime2' | 'datetimeoffset';

function timeLength(scale: number): number {
  return 3 + [2, 4].filter((limit) => scale > limit).length;
}

/** The time of day, the day and the offset follow each other, and with an offset the first two are in UTC. */
export function decodeMoment(bytes: Buffer, type: Moment, scale: number): string {
  if (type === 'date') return secondsText(bytes.readUIntLE(0, 3), 0).slice(0, 10);
  const length = bytes.length - { time: 0, datetime2: 3, datetimeoffset: 5 }[type];
  const ticks = bytes.readUIntLE(0, length);
  if (type === 'time') return momentText(UNIX_EPOCH, ticks, scale).slice(11);
  const days = bytes.readUIntLE(length, 3);
  if (type === 'datetime2') return momentText(days, ticks, scale);
  const minutes = bytes.readInt16LE(length + 3);
  const offset = secondsText(UNIX_EPOCH, Math.abs(minutes) * 60).slice(11, 16);
  return `${momentText(days, ticks, scale, minutes)} ${minutes < 0 ? '-' : '+'}${offset}`;
}

/** Takes the value model's own spelling, with no more than `scale` decimals. */
function momentParts(text: string, scale: number): { days: number; ticks: number; minutes: number } {
  const date = /^\d{4}-\d\d-\d\d/.exec(text)?.[0] ?? '1970-01-01';
  const [, clock = '00:00:00', fraction = ''] = /(\d\d:\d\d:\d\d)(?:\.(\d+))?/.exec(text) ?? [];
  const offset = / ([+-]\d\d:\d\d)$/.exec(text)?.[1] ?? 'Z';
  const utc = Date.parse(`${date}T${clock}${offset}`) / 1000;
  const days = Math.floor(utc / DAY);
  return {
    days: days + UNIX_EPOCH,
    ticks: (utc - days * DAY) * 10 ** scale + Number(fraction.padEnd(scale, '0')),
    minutes: (Date.parse(`${date}T${clock}Z`) / 1000 - utc) / 60,
  };
}

/** `undefined` when the offset carries the moment out of the years 1 to 9999. */
export function encodeMoment(text: string, type: Moment, scale: number): Buffer | undefined {
  const { days, ticks, minutes } = momentParts(text, scale);
  if (days < 0 || days > 3_652_058) return undefined;
  const length = timeLength(scale);
  const bytes = Buffer.alloc(length + 5);
  bytes.writeUIntLE(ticks, 0, length);
  bytes.writeUIntLE(days, length, 3);
  bytes.writeInt16LE(minutes, length + 3);
  const end = { time: length, date: length + 3, datetime2: length + 3, datetimeoffset: length + 5 }[type];
  return bytes.subarray(type === 'date' ? length : 0, end);
}

/** `smalldatetime` counts minutes, and `datetime` three-hundredths of a second. */
export function decodeDateTime(bytes: Buffer): string {
  if (bytes.length === 4) return secondsText(EPOCH_1900 + bytes.readUInt16LE(0), bytes.readUInt16LE(2) * 60);
  return momentText(EPOCH_1900 + bytes.readInt32LE(0), Math.round((bytes.readUInt32LE(4) * 10) / 3), 3);
}

/** `undefined` for a moment that `datetime` would round or cannot hold. */
export function encodeDateTime(text: string): Buffer | undefined {
  if (text < '1753' || /\.\d{4}/.test(text)) return undefined;
  const { days, ticks: milliseconds } = momentParts(text, 3);
  const ticks = Math.round(milliseconds * 0.3);
  if (Math.round((ticks * 10) / 3) !== milliseconds) return undefined;
  const bytes = Buffer.alloc(8);
  bytes.writeInt32LE(days - EPOCH_1900, 0);
  bytes.writeUInt32LE(ticks, 4);
  return bytes;
}
