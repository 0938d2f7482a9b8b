import { textToBytes } from '../../../../shared/values/stray-bytes';
import { uniqueNames } from '../../../../shared/values/unique-names';
import type { Column, Value } from '../../../../shared/values/value';
import { decodeRows } from '../../../data/seam/row-batch';
import { NOT_XML, escapeCharacter, escapeXml } from '../../../system/workbooks/xml-text';
import type { Results } from './format-writer';
import { textOf } from './json';

const NOT_IN_NAME = /^[^A-Za-z_À-ÖØ-öø-˿Α-ӿ一-龥]|[^\w.À-ÖØ-öø-˿Α-ӿ一-龥-]|_(?=x[\dA-Fa-f]{4}_)/g;

function element(name: string, value: Value, column: Column, indent: string): string {
  if (value === null) return `<${name} xsi:nil="true"/>`;
  if (column.children && value instanceof Uint8Array) {
    const rows = decodeRows(value).map(rowEncoder(column.children, `${indent}  `));
    return `<${name}>\n${rows.join('')}${indent}</${name}>`;
  }
  const text = textOf(value);
  if (NOT_XML.test(text))
    return `<${name} encoding="base64">${Buffer.from(textToBytes(text)).toString('base64')}</${name}>`;
  return `<${name}>${escapeXml(text)}</${name}>`;
}

function rowEncoder(columns: Column[], indent: string): (row: Value[]) => string {
  // `Unit Price` becomes `Unit_x0020_Price`, as in the XML of SQL Server and ADO.NET.
  const names = uniqueNames(columns.map(({ name }) => name)).map((name) => name.replace(NOT_IN_NAME, escapeCharacter));
  const inner = `${indent}  `;
  return (row) => {
    const elements = columns.map((column, ordinal) =>
      element(names[ordinal] ?? '', row[ordinal] ?? null, column, inner),
    );
    return `${indent}<row>\n${inner}${elements.join(`\n${inner}`)}\n${indent}</row>\n`;
  };
}

export async function* writeXml(results: Results): AsyncGenerator<string, void> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<results xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">\n';
  for await (const { name, columns, batches } of results) {
    const encode = rowEncoder(columns, '    ');
    yield name === undefined || NOT_XML.test(name) ? '  <result>\n' : `  <result name="${escapeXml(name)}">\n`;
    for await (const rows of batches) yield rows.map(encode).join('');
    yield '  </result>\n';
  }
  yield '</results>\n';
}
