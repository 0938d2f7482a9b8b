import { misuse } from '../../../../shared/errors';
import { type Keywords, parseConnectionString } from '../../targets/connection-string';
import type { TargetReader } from '../../targets/target';
import { readBoolean } from '../../targets/vocabulary';
import { copiedTarget, hasExtension, isJetString, readJetString, writeJetString } from '../copied/target';

export const FILE_EXTENSIONS = ['xlsx', 'xlsm'];

/** Other spreadsheets are claimed too, so as to say how to convert them. */
function isWorkbook(path: string): boolean {
  return hasExtension(path, [
    ...FILE_EXTENSIONS,
    'xltx',
    'xltm',
    'xls',
    'xlt',
    'xlsb',
    'ods',
    'ots',
    'fods',
    'sxc',
    'numbers',
  ]);
}

function namesWorkbook(keywords: Keywords): boolean {
  if (!isJetString(keywords)) return false;
  const { path, properties = '' } = readJetString(keywords);
  return /excel/i.test(`${keywords.get('driver')} ${properties}`) || isWorkbook(path);
}

export const targets: TargetReader = {
  claims: (source) =>
    source.form === 'file'
      ? isWorkbook(source.path) && 'telling'
      : source.form === 'keywords' && namesWorkbook(source.keywords) && 'named',

  read(source) {
    if (source.form === 'file') return copiedTarget('excel', source.path);
    if (source.form === 'url') throw misuse('Give a file or a connection string for Excel.');
    const { path, properties = '', header = 'yes' } = readJetString(source.keywords);
    // The format, such as `Excel 12.0 Xml`, stands among the properties without a keyword.
    const given = parseConnectionString(properties.replace(/(^|;)[^;=]*(?=;|$)/g, '')).get('hdr') ?? header;
    return copiedTarget('excel', path, { header: String(readBoolean('HDR', given)) });
  },

  write: ({ path, header }) =>
    header && writeJetString({ path, properties: `Excel 12.0 Xml;HDR=${header === 'true' ? 'Yes' : 'No'}` }),
};
