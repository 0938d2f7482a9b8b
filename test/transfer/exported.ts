import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { LOCAL_PROVIDER } from '../../main/providers/registry';
import { writeResults } from '../../main/transfer/export/write-results';

/** `columns` are written as `name` or `name:type`. */
export function result(columns, rows, name = undefined) {
  const describe = (column) => {
    if (typeof column !== 'string') return column;
    const [name, valueType = 'any'] = column.split(':');
    return { name, valueType, dataType: '' };
  };
  return { name, columns: columns.map(describe), batches: [rows] };
}

export async function exported(format, results, options = {}) {
  const output = new PassThrough();
  const reading = buffer(output);
  const notices = [];
  const notice = (message) => notices.push(message);
  await writeResults([results].flat(), output, { format, provider: LOCAL_PROVIDER, notice, ...options });
  output.end();
  const bytes = await reading;
  return { bytes, text: bytes.toString(), notices };
}
