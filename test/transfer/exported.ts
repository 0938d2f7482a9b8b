import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { LOCAL_PROVIDER } from '../../main/data/providers/registry';
import { writeResults } from '../../main/features/transfer/export/write-results';
import { backEnd } from '../support/back-end';
import { scratchFolder } from '../support/files';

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

/** Gives a way to export a database's tables as the window does. */
export async function exporter(file) {
  const { call, open } = backEnd();
  const { handle, source } = await open(file);
  return async (name, { query = {}, path = join(scratchFolder(), 'out.csv'), ...options } = {}, control = {}) => {
    const request = {
      database: handle,
      name,
      path,
      format: 'csv',
      query: { source: source(name), ...query },
      ...options,
    };
    return { ...(await call('transfer.export', request, control)), text: readFileSync(path, 'utf8') };
  };
}
