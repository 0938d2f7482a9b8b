/** Where Babelfish for PostgreSQL, which speaks SQL Server's protocol, would give wrong results without an error. */
import type { Request } from '../../../seam/driver';
import { typeName } from './types';
import { IN_HEX, SLICED_TYPE } from './dialect';
import { planning } from './planning';

/** The name with which it signs every message. */
export const BABELFISH = 'BABELFISH';

export function forBabelfish(text: string): string {
  // It accepts SHOWPLAN_ALL and gives no plan.
  if (text === planning.before || text === planning.after) return text.replace('SHOWPLAN', 'BABELFISH_SHOWPLAN');
  // Its SUBSTRING cuts the hexadecimal spelling of a varbinary, and its CONVERT ignores the style that asks for that.
  return text
    .replaceAll(SLICED_TYPE, 'bytea')
    .replaceAll(IN_HEX.before, "(N'0x' + UPPER(CAST(encode(CAST(CAST(")
    .replaceAll(IN_HEX.after, " AS varbinary(max)) AS bytea), 'hex') AS nvarchar(80))))");
}

/** It reads a datetime parameter of .500 as .499. A datetime2 arrives whole, and there equals the same datetime. */
export function withExactDatetimes(request: Request): Request {
  const parameters = request.parameters.map((parameter) =>
    parameter.direction === 'input' && typeName(parameter) === 'datetime' && /\.\d*[1-9]/.test(String(parameter.value))
      ? { ...parameter, dataType: 'datetime2(3)' }
      : parameter,
  );
  return { ...request, parameters };
}

/** It does not announce when a transaction begins or commits, so it is asked after anything but plain DML. */
export function mayChangeTransaction(text: string): boolean {
  return !/^\s*(SELECT|INSERT|UPDATE|DELETE|DECLARE)\b/i.test(text) || /\b(TRAN|COMMIT|ROLLBACK|EXEC)/i.test(text);
}
