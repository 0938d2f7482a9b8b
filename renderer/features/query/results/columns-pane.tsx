import type { ReactNode } from 'react';
import type { ResultInfo } from '../../../../shared/ipc/query';
import type { Column } from '../../../../shared/values/value';

const HEADERS = ['Name', 'Database type', 'Value type', 'Size', 'NULL'];

function sizeOf({ size, precision, scale }: Column): string {
  return size === undefined ? [precision, scale].filter((part) => part !== undefined).join(', ') : String(size);
}

/** The columns of nested rows follow their parent's, under its name. */
function factsOf(columns: Column[], prefix: string = ''): string[][] {
  return columns.flatMap((column) => {
    const { name, dataType, valueType, nullable, children = [] } = column;
    const nulls = nullable === undefined ? 'not known' : nullable ? 'allowed' : 'no';
    return [
      [prefix + (name || '(no name)'), dataType, valueType, sizeOf(column), nulls],
      ...factsOf(children, `${prefix}${name}.`),
    ];
  });
}

export function ColumnsPane({ results }: { results: { info: ResultInfo; title: string }[] }): ReactNode {
  return (
    <div className="result-columns fill" role="region" aria-label="Columns" tabIndex={0} data-pane>
      {results.map(({ info, title }) => (
        <table key={info.handle} className="fact-table">
          <caption>{title}</caption>
          <thead>
            <tr>
              {HEADERS.map((header) => (
                <th key={header}>{header}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {factsOf(info.columns).map((facts, ordinal) => (
              <tr key={ordinal}>
                {facts.map((fact, place) => (
                  <td key={place}>{fact}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      ))}
    </div>
  );
}
