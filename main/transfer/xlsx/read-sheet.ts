import { type SourceCell, type SourceRow, textOfCell } from '../import/row-source';
import { unescapeCharacters } from '../xml-text';
import type { XmlListener } from './archive';
import { type NumberFormat, numberCell } from './number-formats';
import { CONTINUATION, SHEET_LIMITS, columnLetters, ordinalOf } from './references';

/** What the sheets of a workbook share. */
export interface SheetContext {
  strings: string[];
  formats: NumberFormat[];
  from1904: boolean;
}

/** Gathers the runs of a text or a cell's value, without the pronunciation guides of Japanese text. */
export class TextCollector implements XmlListener {
  private content: string | undefined;
  private isInText = false;
  private isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.isInGuide = true;
    this.isInText = (name === 't' || name === 'v') && !this.isInGuide;
    if (this.isInText) this.content ??= '';
  }

  text(text: string): void {
    if (this.isInText) this.content += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.isInGuide = false;
    this.isInText = false;
  }

  protected take(): string | undefined {
    const { content } = this;
    this.content = undefined;
    return content && unescapeCharacters(content);
  }
}

/** Puts back together a text that an export had to spread over several cells. */
function joinContinuations({ line, cells }: SourceRow): void {
  const label = (): string => textOfCell(cells.at(-2));
  const pieces: [ordinal: number, text: string][] = [];
  while (label().startsWith(CONTINUATION)) {
    const reference = label().slice(CONTINUATION.length);
    const ordinal = ordinalOf(reference);
    const isCut = textOfCell(cells[ordinal]).length >= SHEET_LIMITS.characters - 1;
    if (!isCut || reference !== columnLetters(ordinal) + line) break;
    pieces.unshift([ordinal, textOfCell(cells.splice(-2)[1])]);
  }
  for (const [ordinal, text] of pieces) cells[ordinal] = textOfCell(cells[ordinal]) + text;
}

/** Turns a sheet's XML into rows. A formula gives the value that was saved with it. */
export class SheetReader extends TextCollector {
  readonly rows: SourceRow[] = [];
  /** The first cell whose formula was saved without a value. */
  uncalculated: string | undefined;
  private row: SourceRow = { line: 0, cells: [] };
  private cell: Record<string, string> = {};
  private hasFormula = false;
  private ordinal = -1;
  /** The anchors of drawings and controls, which follow the rows, have elements named `row` too. */
  private isPastRows = false;

  constructor(private readonly context: SheetContext) {
    super();
  }

  override open(name: string, attributes: Record<string, string> = {}): void {
    super.open(name);
    if (name === 'f') this.hasFormula = true;
    else if (name === 'row' && !this.isPastRows) {
      this.row = { line: Number(attributes.r) || this.row.line + 1, cells: [] };
      this.ordinal = -1;
    } else if (name === 'c') {
      this.cell = attributes;
      this.hasFormula = false;
      this.ordinal = attributes.r ? ordinalOf(attributes.r) : this.ordinal + 1;
      if (!(this.ordinal >= 0 && this.ordinal < SHEET_LIMITS.columns)) throw new Error(`no cell is ${attributes.r}`);
    }
  }

  override close(name: string): void {
    super.close(name);
    if (name === 'sheetData') this.isPastRows = true;
    if (this.isPastRows) return;
    if (name === 'row') {
      joinContinuations(this.row);
      this.rows.push(this.row);
    } else if (name === 'c') {
      const cell = this.cellOf(this.take());
      if (cell === null) return;
      while (this.row.cells.length < this.ordinal) this.row.cells.push(null);
      this.row.cells[this.ordinal] = cell;
    }
  }

  private cellOf(stored: string | undefined): SourceCell {
    const { t: type, s: style = '0' } = this.cell;
    if (stored !== undefined && (type === 'str' || type === 'inlineStr')) return stored;
    if (!stored) {
      if (this.hasFormula) this.uncalculated ??= columnLetters(this.ordinal) + this.row.line;
      return null;
    }
    switch (type) {
      case 's': {
        const text = this.context.strings[Number(stored)];
        if (text === undefined) throw new Error(`text number ${stored} is missing`);
        return text;
      }
      case 'b':
        return { kind: 'boolean', text: String(stored === '1' || stored === 'true') };
      case 'd':
        return { kind: 'moment', text: stored.replace(/^T|Z$/g, '').replace('T', ' ') };
      case 'e':
        return stored;
      default:
        return numberCell(stored, this.context.formats[Number(style)], this.context.from1904);
    }
  }
}
