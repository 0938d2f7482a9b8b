import type { Column } from '../../../../../shared/values/value';
import type { BoundParameter, Request } from '../../../seam/driver';
import { asExec, textCall } from '../commands/call';
import type { Sink } from '../commands/execution';
import { wireParameter } from '../commands/parameters';
import { describeColumn, typeName } from '../sql/types';
import type { OdbcText } from './exchange';
import { exactText } from './values';

/** Begins the names in the result that carries the outputs. Each ends with its parameter's position. */
const OUTPUT = 'rowglass_output_';

/** The request as text, and each of its variables that comes back, with the position of its parameter. */
function asText(request: Request): { plain: Request; outputs: { index: number; variable: BoundParameter }[] } {
  const { parameters, kind, text } = request;
  const passed = parameters.filter(({ direction }) => direction !== 'returnValue');
  const returned = parameters.filter(({ direction }) => direction === 'returnValue');
  const plain = kind === 'text' ? request : asExec({ ...request, text: `${returned[0] ? '@returned = ' : ''}${text}` });
  const status = returned.map((parameter): BoundParameter => ({
    ...parameter,
    name: 'returned',
    dataType: 'int',
    valueType: 'integer',
  }));
  const variables = kind === 'text' ? parameters : [...plain.parameters, ...status];
  const origins = kind === 'text' ? parameters : [...passed, ...returned];
  const outputs = variables.flatMap((variable, place) => {
    const index = parameters.findIndex((parameter) => parameter === origins[place]);
    return variable.direction === 'input' || variable.name === '' ? [] : [{ index, variable }];
  });
  return { plain: { ...plain, parameters: variables }, outputs };
}

/**
 * A request as one batch that declares its parameters with exact literals, since the package would bind them through
 * floats too, and ends by selecting its outputs.
 */
export function batchFor(request: Request): OdbcText {
  const { plain, outputs } = asText(request);
  if (outputs.length === 0) return textCall(plain, true);
  const wanted = outputs.map(({ index, variable }) => {
    const type = { dataType: wireParameter(variable).declaration };
    const exact = exactText(`@${variable.name}`, type);
    return {
      item: `${exact ?? `@${variable.name}`} AS ${OUTPUT}${index}`,
      column: exact ? describeColumn(OUTPUT + index, { type: typeName(type) }) : undefined,
    };
  });
  const text = `${plain.text}\n;SELECT ${wanted.map(({ item }) => item).join(', ')}`;
  return {
    ...textCall({ ...plain, text }, true),
    original: (columns) =>
      holdsOutputs(columns) ? columns.map((column, place) => wanted[place]?.column ?? column) : undefined,
  };
}

function holdsOutputs([first]: Column[]): boolean {
  return first?.name.startsWith(OUTPUT) ?? false;
}

/** Turns the result that `batchFor` added into `output` events. */
export function takingOutputs(sink: Sink): Sink {
  let outputs: Column[] | undefined;
  return {
    add(event): void {
      if (event.type === 'columns' && holdsOutputs(event.columns)) outputs = event.columns;
      else if (!outputs || event.type !== 'done') sink.add(event);
    },
    addRow(row): void {
      if (!outputs) return sink.addRow(row);
      for (const [place, { name }] of outputs.entries()) {
        sink.add({ type: 'output', index: Number(name.slice(OUTPUT.length)), value: row[place] ?? null });
      }
    },
  };
}
