import Big from 'big.js';
import { misuse } from '../../../shared/errors';
import { tryParseValue } from '../../../shared/values/parse';
import { toHex } from '../../../shared/values/text';
import { type Column, type Value, type ValueType, typeOfValue } from '../../../shared/values/value';

/** A column's ordinal, or its name. */
export type Field = number | string;

function readAs(value: NonNullable<Value>, ...types: ValueType[]): string | undefined {
  return typeof value === 'string' && types.some((type) => tryParseValue(value, type) !== undefined)
    ? value
    : undefined;
}

/** The columns of a result and typed access to its current row. No getter ever rounds or cuts a value. */
export abstract class DataRecord {
  protected abstract get columns(): readonly Column[];
  /** Throws when there is no current row. */
  protected abstract get row(): readonly Value[];
  /** The current row or else the next, for the types of untyped columns. */
  protected abstract get nearestRow(): readonly Value[] | undefined;

  get fieldCount(): number {
    return this.columns.length;
  }

  getName(ordinal: number): string {
    return this.column(ordinal).name;
  }

  tryGetOrdinal(name: string): number | undefined {
    const exact = this.columns.findIndex((column) => column.name === name);
    const ordinal =
      exact >= 0 ? exact : this.columns.findIndex((column) => column.name.toLowerCase() === name.toLowerCase());
    return ordinal >= 0 ? ordinal : undefined;
  }

  getOrdinal(name: string): number {
    const ordinal = this.tryGetOrdinal(name);
    if (ordinal !== undefined) return ordinal;
    throw misuse(
      `There is no column “${name}”. The columns are: ${this.columns.map((column) => column.name).join(', ')}.`,
    );
  }

  getFieldType(field: Field): ValueType {
    const { valueType } = this.column(field);
    return valueType === 'any' ? typeOfValue(this.nearestRow?.[this.ordinal(field)] ?? null) : valueType;
  }

  getDataTypeName(field: Field): string {
    return this.column(field).dataType;
  }

  getSchemaTable(): (Column & { ordinal: number })[] {
    return this.columns.map((column, ordinal) => ({ ...column, ordinal }));
  }

  isDBNull(field: Field): boolean {
    return this.value(field) === null;
  }

  getBoolean(field: Field): boolean {
    return this.get(field, 'boolean', (value) => {
      if (value === 0n || value === 1n) return value === 1n;
      return typeof value === 'boolean' ? value : undefined;
    });
  }

  getByte(field: Field): number {
    return this.getInteger(field, 'byte', 0, 255);
  }

  getInt16(field: Field): number {
    return this.getInteger(field, 'int16', -(2 ** 15), 2 ** 15 - 1);
  }

  getInt32(field: Field): number {
    return this.getInteger(field, 'int32', -(2 ** 31), 2 ** 31 - 1);
  }

  getInt64(field: Field): bigint {
    return this.get(field, 'int64', (value) => (typeof value === 'bigint' ? value : undefined));
  }

  /** JavaScript has one floating-point type, so this gives what `getDouble` gives. */
  getFloat(field: Field): number {
    return this.getNumber(field, 'float');
  }

  getDouble(field: Field): number {
    return this.getNumber(field, 'double');
  }

  /** Plain decimal digits. */
  getDecimal(field: Field): string {
    return this.get(field, 'decimal', (value, { valueType }) => {
      if (typeof value === 'bigint') return String(value);
      if (typeof value === 'number') return Number.isFinite(value) ? new Big(value).toFixed() : undefined;
      return valueType === 'decimal' ? readAs(value, 'decimal') : undefined;
    });
  }

  /** The text of a date, with every digit and its offset; a `Date` would lose both. */
  getDateTime(field: Field): string {
    return this.get(field, 'dateTime', (value) => readAs(value, 'datetime', 'datetimeoffset'));
  }

  getGuid(field: Field): string {
    return this.get(field, 'guid', (value) => {
      if (!(value instanceof Uint8Array) || value.length !== 16) return readAs(value, 'guid');
      // .NET stores the first three groups with their lowest byte first.
      const groups = [
        [3, 2, 1, 0],
        [5, 4],
        [7, 6],
        [8, 9],
        [10, 11, 12, 13, 14, 15],
      ];
      return groups.map((group) => toHex(Uint8Array.from(group, (index) => value[index] ?? 0))).join('-');
    });
  }

  getString(field: Field): string {
    return this.get(field, 'string', (value, { valueType }) =>
      typeof value === 'string' && valueType !== 'decimal' ? value : undefined,
    );
  }

  /** Up to `length` bytes from `offset`; fewer, or none, past the end. */
  getBytes(field: Field, offset: number = 0, length: number = Infinity): Uint8Array {
    const bytes = this.get(field, 'bytes', (value) => (value instanceof Uint8Array ? value : undefined));
    return bytes.subarray(offset, endOfRange(offset, length));
  }

  /** Up to `length` UTF-16 code units from `offset`. */
  getChars(field: Field, offset: number = 0, length: number = Infinity): string {
    return this.getString(field).slice(offset, endOfRange(offset, length));
  }

  protected column(field: Field): Column {
    const column = this.columns[this.ordinal(field)];
    if (column) return column;
    throw misuse(`There is no column ${field}. The result has ${this.columns.length}, counted from 0.`);
  }

  protected value(field: Field): Value {
    this.column(field);
    return this.row[this.ordinal(field)] ?? null;
  }

  protected get<Result>(
    field: Field,
    wanted: string,
    convert: (value: NonNullable<Value>, column: Column) => Result | undefined,
  ): Result {
    const column = this.column(field);
    const value = this.value(field);
    // Child rows are held as bytes, which are nobody's value.
    const isReadable = value !== null && (column.valueType === 'rows') === (wanted === 'rows');
    const result = isReadable ? convert(value, column) : undefined;
    if (result !== undefined) return result;
    const subject = `Column “${column.name}”${column.dataType ? ` (${column.dataType})` : ''}`;
    if (value === null) throw misuse(`${subject} is NULL, which cannot be read as ${wanted}. Check isDBNull first.`);
    const isDeclared = column.valueType === 'rows' || (typeof value === 'string' && column.valueType === 'decimal');
    const held = isDeclared ? column.valueType : typeOfValue(value);
    throw misuse(
      `${subject} holds a value of type ${held} that cannot be read as ${wanted}. Use getValue or another getter.`,
    );
  }

  private ordinal(field: Field): number {
    return typeof field === 'number' ? field : this.getOrdinal(field);
  }

  private getInteger(field: Field, wanted: string, minimum: number, maximum: number): number {
    return this.get(field, wanted, (value) =>
      typeof value === 'bigint' && value >= minimum && value <= maximum ? Number(value) : undefined,
    );
  }

  private getNumber(field: Field, wanted: string): number {
    return this.get(field, wanted, (value) => {
      if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
      return typeof value === 'number' ? value : undefined;
    });
  }
}

function endOfRange(offset: number, length: number): number {
  if (!(offset >= 0 && length >= 0)) throw misuse('The offset and the length must be 0 or more.');
  return offset + length;
}
