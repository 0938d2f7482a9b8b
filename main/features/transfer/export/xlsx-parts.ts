import { escapeXml } from '../../../system/workbooks/xml-text';

export const XML_START = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SPREADSHEET = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const CONTENT_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

export const MOST_DECIMALS = 15;

/** A cell's style is its position here. */
const NUMBER_FORMATS = [
  'General',
  '@',
  '@',
  'yyyy\\-mm\\-dd',
  'hh:mm:ss',
  'hh:mm:ss.000',
  'yyyy\\-mm\\-dd\\ hh:mm:ss',
  'yyyy\\-mm\\-dd\\ hh:mm:ss.000',
  ...Array.from({ length: MOST_DECIMALS + 1 }, (_, scale) => (0).toFixed(scale)),
];

/** A time's style plus 1 shows milliseconds, and `fixed` plus a scale shows that many decimals. */
export const STYLES = { general: 0, header: 1, text: 2, date: 3, time: 4, datetime: 6, fixed: 8 } as const;

function styles(): string {
  const idOf = (style: number): number => (style === 0 ? 0 : NUMBER_FORMATS[style] === '@' ? 49 : 164 + style);
  const formats = NUMBER_FORMATS.flatMap((code, style) =>
    idOf(style) < 164 ? [] : `<numFmt numFmtId="${idOf(style)}" formatCode="${code}"/>`,
  );
  const cells = NUMBER_FORMATS.map(
    (_, style) =>
      `<xf numFmtId="${idOf(style)}" fontId="${Number(style === STYLES.header)}" fillId="0" borderId="0" xfId="0" ` +
      'applyNumberFormat="1" applyFont="1"/>',
  );
  const font = '<sz val="11"/><name val="Calibri"/>';
  return (
    `<styleSheet xmlns="${SPREADSHEET}"><numFmts count="${formats.length}">${formats.join('')}</numFmts>` +
    `<fonts count="2"><font>${font}</font><font><b/>${font}</font></fonts>` +
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
    `<cellXfs count="${cells.length}">${cells.join('')}</cellXfs>` +
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
  );
}

function relationships(targets: [type: string, target: string][]): string {
  const list = targets.map(
    ([type, target], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${PACKAGE}/relationships">${list.join('')}</Relationships>`;
}

export function sheetPart(index: number): string {
  return `worksheets/sheet${index + 1}.xml`;
}

/** Every file of a workbook but its sheets, by path. */
export function packageParts(sheetNames: string[]): Record<string, string> {
  const parts: [string, string][] = sheetNames.map((_, index) => ['worksheet', sheetPart(index)]);
  parts.push(['styles', 'styles.xml']);
  const overrides = [['sheet.main', 'workbook.xml'], ...parts].map(
    ([type, part]) => `<Override PartName="/xl/${part}" ContentType="${CONTENT_TYPE}.${type}+xml"/>`,
  );
  const sheets = sheetNames.map(
    (name, index) => `<sheet name="${escapeXml(name)}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`,
  );
  return {
    '[Content_Types].xml':
      `<Types xmlns="${PACKAGE}/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Default Extension="xml" ContentType="application/xml"/>${overrides.join('')}</Types>`,
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIPS}"><sheets>${sheets.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(parts),
    'xl/styles.xml': styles(),
  };
}
