import { posix } from 'node:path';
import { misuse } from '../../../shared/errors';
import { formatSize } from '../../../shared/values/text';
import { areaOf } from '../file-tables/cell-references';
import { type Area, type DefinedTable, type RowSource, quoted } from '../file-tables/row-source';
import { Archive } from './archive';
import { readStyles } from './number-formats';
import { type SheetContext, SheetReader, TextCollector } from './read-sheet';
import { unescapeCharacters } from './xml-text';

export interface Sheet {
  name: string;
  hidden: boolean;
  part: string;
  tables: DefinedTable[];
}

interface Relationship {
  id: string;
  type: string;
  part: string;
}

/** Cells point into one list of texts, which is therefore held in memory. */
const LARGEST_TEXT_LIST = 512 * 1024 * 1024;

class StringsReader extends TextCollector {
  readonly strings: string[] = [];

  override close(name: string): void {
    super.close(name);
    if (name === 'si') this.strings.push(this.take(true) ?? '');
  }
}

async function readRelationships(archive: Archive, owner: string): Promise<Relationship[]> {
  const folder = posix.dirname(owner);
  const relationships: Relationship[] = [];
  await archive.read(posix.join(folder, '_rels', `${posix.basename(owner)}.rels`), {
    open(name, { Id: id = '', Type = '', Target = '' }) {
      const part = posix.resolve('/', folder, Target).slice(1);
      if (name === 'Relationship') relationships.push({ id, type: posix.basename(Type), part });
    },
  });
  return relationships;
}

async function readTables(archive: Archive, sheetPart: string): Promise<DefinedTable[]> {
  const tables: DefinedTable[] = [];
  for (const { type, part } of await readRelationships(archive, sheetPart)) {
    if (type !== 'table') continue;
    await archive.read(part, {
      open(element, { name = '', displayName = name, ref = '', headerRowCount = '1', totalsRowCount = '0' }) {
        const area = element === 'table' && areaOf(ref);
        if (!area) return;
        const hasTotals = totalsRowCount !== '0';
        area.bottom -= Number(hasTotals);
        tables.push({ name: displayName, area, hasHeader: headerRowCount !== '0', hasTotals });
      },
    });
  }
  return tables;
}

/** They are listed after all the rows, which a search passes far quicker than a parser. */
async function readMerges(archive: Archive, part: string): Promise<Area[]> {
  const ranges = await archive.search(part, /<(?:\w+:)?mergeCell\s+ref=["']([^"']*)["']/g);
  return ranges.flatMap((range) => areaOf(range) ?? []);
}

async function readStrings(archive: Archive, part: string): Promise<string[]> {
  if ((archive.sizeOf(part) ?? 0) > LARGEST_TEXT_LIST) {
    throw misuse(`${archive.path} holds more than ${formatSize(LARGEST_TEXT_LIST)} of text. Save its sheets as CSV.`);
  }
  const reader = new StringsReader();
  await archive.read(part, reader);
  return reader.strings;
}

/** An .xlsx file, whose sheets are read as streams. */
export class Workbook implements Disposable {
  private constructor(
    private readonly archive: Archive,
    readonly sheets: Sheet[],
    private readonly context: SheetContext,
  ) {}

  static async open(path: string): Promise<Workbook> {
    const archive = await Archive.open(path);
    try {
      return await Workbook.read(archive);
    } catch (error) {
      archive[Symbol.dispose]();
      throw error;
    }
  }

  private static async read(archive: Archive): Promise<Workbook> {
    const main = (await readRelationships(archive, '')).find(({ type }) => type === 'officeDocument')?.part ?? '';
    if (!/workbook[^/]*\.xml$/i.test(main)) throw misuse(`${archive.path} is no .xlsx workbook. Save it as one.`);
    const relationships = await readRelationships(archive, main);
    const sheets: Sheet[] = [];
    let from1904 = false;
    await archive.read(main, {
      open(element, { name = '', state = 'visible', date1904, ...others }) {
        if (element === 'workbookPr') from1904 ||= date1904 === '1' || date1904 === 'true';
        const id = Object.entries(others).find(([attribute]) => attribute.endsWith(':id'))?.[1];
        const part = relationships.find((known) => known.id === id && known.type === 'worksheet')?.part;
        if (element === 'sheet' && part)
          sheets.push({ name: unescapeCharacters(name), hidden: state !== 'visible', part, tables: [] });
      },
    });
    // A sheet whose definitions are damaged is read without them.
    for (const sheet of sheets) sheet.tables = await readTables(archive, sheet.part).catch(() => []);
    const [strings, styles] = ['sharedStrings', 'styles'].map(
      (wanted) => relationships.find(({ type, part }) => type === wanted && archive.sizeOf(part))?.part,
    );
    return new Workbook(archive, sheets, {
      strings: strings ? await readStrings(archive, strings) : [],
      styles: styles ? await readStyles(archive, styles) : [],
      from1904,
    });
  }

  source(name: string): RowSource {
    const { archive, context, sheets } = this;
    const sheet = sheets.find((known) => known.name.toLowerCase() === name.toLowerCase());
    if (!sheet) {
      const names = sheets.map((known) => quoted(known.name)).join(', ');
      throw misuse(`The workbook has no sheet ${quoted(name)}. Its sheets are ${names}.`);
    }
    let reader: SheetReader | undefined;
    return {
      shape: 'grid',
      lineName: 'row',
      tables: sheet.tables,
      merges: () => readMerges(archive, sheet.part),
      notes() {
        const cause = `Formulas that were saved without their values, the first in ${reader?.uncalculated}, are NULL.`;
        return reader?.uncalculated
          ? [{ text: `${cause} Save the workbook from Excel to have them.`, answers: [] }]
          : [];
      },
      async *rows(onRead) {
        const current = (reader = new SheetReader(context));
        for await (const part of archive.stream(sheet.part, current)) {
          onRead?.(part);
          yield current.rows.splice(0);
        }
      },
    };
  }

  [Symbol.dispose](): void {
    this.archive[Symbol.dispose]();
  }
}
