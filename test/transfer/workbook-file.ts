import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { scratchFolder } from '../support/files';

export function fileWith(content, name = 'data.csv') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/**
 * A workbook laid out as Excel does it. A cell's style `s` is 1 plus its position in `formats`, and the one after those
 * is bold. The first sheet has the `merges`, and the `tables`, each given by its attributes.
 */
export function workbookBytes(sheets, { strings = [], formats = [], properties = '', merges = [], tables = [] } = {}) {
  const link = (id, type, target) => `<Relationship Id="${id}" Type="http://x/${type}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  const codes = formats.map((code, index) => `<numFmt numFmtId="${200 + index}" formatCode='${code}'/>`);
  const styles = formats.map((code, index) => `<xf numFmtId="${typeof code === 'number' ? code : 200 + index}"/>`);
  const merged = merges.map((range) => `<x:mergeCell ref="${range}"/>`).join('');
  const parts = {
    '_rels/.rels': `<Relationships>${link('a', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('t', 'sharedStrings', '/xl/strings.xml')}
      ${link('s', 'styles', 'styles.xml')}${names.map((_, index) => link(index, 'worksheet', `${index}.xml`)).join('')}
      </Relationships>`,
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>
      ${names.map((name, index) => `<sheet name="${name}" r:id="${index}"/>`).join('')}</sheets></workbook>`,
    'xl/strings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><fonts><font/><font><b/></font></fonts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs><xf numFmtId="0"/>${styles.join('')}<xf fontId="1"/></cellXfs></styleSheet>`,
    'xl/_rels/0.xml.rels': `<Relationships>${tables.map((_, at) => link(at, 'table', `t${at}.xml`)).join('')}</Relationships>`,
    ...Object.fromEntries(tables.map((table, at) => [`xl/t${at}.xml`, `<table name="Table${at + 1}" ${table}/>`])),
    ...Object.fromEntries(
      names.map((name, index) => [
        `xl/${index}.xml`,
        `<x:worksheet><x:sheetData>${sheets[name]}</x:sheetData>${index ? '' : merged}</x:worksheet>`,
      ]),
    ),
  };
  const files = Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]));
  return Buffer.from(zipSync(files, { level: 0 }));
}

/** Rows of text and numbers as a sheet's XML. */
export function sheetOf(rows) {
  const cell = (value) =>
    value === null
      ? '<c/>'
      : typeof value === 'number'
        ? `<c><v>${value}</v></c>`
        : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  return rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
}

/** The same rows as a spreadsheet saves them, all equally long, or `isRagged` as a person types them. */
export function csvOf(rows, { separator = ',', isRagged = false } = {}) {
  const width = Math.max(...rows.map(({ length }) => length));
  const field = (value) => (String(value ?? '').includes(separator) ? `"${value}"` : (value ?? ''));
  const line = (row) =>
    Array.from({ length: isRagged ? row.length : width }, (_, at) => field(row[at])).join(separator);
  return `${rows.map(line).join('\r\n')}\r\n`;
}
