import { isNumeric } from '../../../../../shared/values/value';
import type { Packing } from '../../../seam/provider';

const LONGEST_VALUE = 1024;

export const packing: Packing = {
  // Each page is read once, and a small cache is cheaper to fill.
  snapshot: 'PRAGMA cache_size = -256; BEGIN',
  mostColumns: 100,
  select(columns, key, rest) {
    // BLOBs sort last, and the plus spares the comparison a conversion. Asking for a number's length would convert it.
    const unusual = columns.map(({ expression, column }) => {
      const isLong = isNumeric(column.valueType) ? '' : ` OR octet_length(${expression}) > ${LONGEST_VALUE}`;
      // JSON loses the sign of -0.0, which only a column without a type keeps.
      const isZero = ['any', 'binary'].includes(column.valueType)
        ? ` OR (${expression} = 0 AND typeof(${expression}) = 'real')`
        : '';
      return `+${expression} >= x''${isLong}${isZero}`;
    });
    const array = `json_array(${columns.map(({ expression }) => expression).join(', ')})`;
    // Asking for the last column first has SQLite read the row's header in one go.
    const rows = `SELECT ${key} AS k, CASE WHEN ${unusual.toReversed().join(' OR ')} THEN NULL ELSE ${array} END AS line ${rest}`;
    return `SELECT count(*), max(k), CASE count(line) WHEN count(*) THEN CAST(group_concat(line, '') AS BLOB) END FROM (${rows})`;
  },
};
