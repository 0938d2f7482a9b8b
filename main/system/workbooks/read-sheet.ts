import { CONTINUATION, SHEET_LIMITS, columnLetters, ordinalOf } from '../file-tables/cell-references';
import { type SourceCell, type SourceRow, textOfCell } from '../file-tables/row-source';
import type { XmlListener } from './archive';
import { type CellStyle, numberCell } from './number-formats';
import { unescapeCharacters } from './xml-text';

/** What the sheets of a workbook share. */
export interface SheetContext {
  strings: string[];
  styles: CellStyle[];
  from1904: boolean;
}

/** Gathers a cell's value and the runs of a text, without the pronunciation guides of Japanese text. */
export class TextCollector implements XmlListener {
  private value: string | undefined;
  private runs: string | undefined;
  private inside = '';
  private isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.isInGuide = true;
    this.inside = this.isInGuide ? '' : name;
    this.text('');
  }

  text(text: string): void {
    if (this.inside === 'v') this.value = (this.value ?? '') + text;
    else if (this.inside === 't') this.runs = (this.runs ?? '') + text;
  }

  close(name: string): void {
    if (name === 'rPh') this.isInGuide = false;
    this.inside = '';
  }

  /** Some programs write an inline text twice, once as the cell's value. */
  protected take(isText: boolean): string | undefined {
    const content = isText ? (this.runs ?? this.value) : (this.value ?? this.runs);
    this.value = this.runs = undefined;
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
      const cell = this.cellOf(this.take(this.cell.t === 'inlineStr'));
      if (cell === null) return;
      while (this.row.cells.length < this.ordinal) this.row.cells.push(null);
      this.row.cells[this.ordinal] = cell;
      if (this.row.isBold !== false) this.row.isBold = this.context.styles[Number(this.cell.s ?? 0)]?.isBold ?? false;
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
        return numberCell(stored, this.context.styles[Number(style)]?.format, this.context.from1904);
    }
  }
}
