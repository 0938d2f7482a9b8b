import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { scratchFolder } from '../support/files';

export function fileWith(content, name = 'data.csv') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** A workbook laid out as Excel does it. A cell's style `s` is 1 plus its position in `formats`. */
export function workbookBytes(sheets, { strings = [], formats = [], properties = '' } = {}) {
  const link = (id, type, target) => `<Relationship Id="${id}" Type="http://x/${type}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  const codes = formats.map((code, index) => `<numFmt numFmtId="${200 + index}" formatCode='${code}'/>`);
  const styles = formats.map((code, index) => `<xf numFmtId="${typeof code === 'number' ? code : 200 + index}"/>`);
  const parts = {
    '_rels/.rels': `<Relationships>${link('a', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('t', 'sharedStrings', '/xl/strings.xml')}
      ${link('s', 'styles', 'styles.xml')}${names.map((_, index) => link(index, 'worksheet', `${index}.xml`)).join('')}
      </Relationships>`,
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>
      ${names.map((name, index) => `<sheet name="${name}" r:id="${index}"/>`).join('')}</sheets></workbook>`,
    'xl/strings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs><xf numFmtId="0"/>${styles.join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, index) => [
        `xl/${index}.xml`,
        `<x:worksheet><x:sheetData>${sheets[name]}</x:sheetData></x:worksheet>`,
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
