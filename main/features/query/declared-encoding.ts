/** As a dump says it, within its first lines. */
const DECLARATION = /^SET client_encoding = '(\w+)';\r?$/m;
const HEAD_BYTES = 2048;

/** The parts of ISO 8859 that LATIN1 to LATIN10 stand for. */
const LATIN_PARTS = [1, 2, 3, 4, 9, 10, 13, 14, 15, 16];
const NAMED: Record<string, string> = {
  WIN866: 'cp866',
  KOI8R: 'koi8-r',
  KOI8U: 'koi8-u',
  SJIS: 'shift_jis',
  EUC_JP: 'euc-jp',
  EUC_KR: 'euc-kr',
  EUC_CN: 'gb2312',
  GBK: 'gbk',
  GB18030: 'gb18030',
  BIG5: 'big5',
};

/** The encoding that a script gives for itself. `bytes` is for a dump of a database that has none. */
export function declaredEncoding(script: Buffer): string | undefined {
  const name = DECLARATION.exec(script.toString('latin1', 0, HEAD_BYTES))?.[1] ?? '';
  const [, family, number] = /^(LATIN|WIN|ISO_8859_)(\d+)$/.exec(name) ?? [];
  if (name === 'SQL_ASCII') return 'bytes';
  if (!family || name in NAMED) return NAMED[name];
  if (family === 'WIN') return `windows-${number}`;
  return `iso-8859-${family === 'LATIN' ? LATIN_PARTS[Number(number) - 1] : number}`;
}
