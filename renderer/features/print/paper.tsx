import { Fragment, type ReactNode } from 'react';
import { formatCount } from '../../../shared/values/text';
import { PictureImage } from '../../workspace/values/picture-image';
import { MOST_PRINTED_ROWS, PAGE, type PrintedDetail, fitColumns } from './detail';
import type { PrintedColumn } from './printed-text';
import type { Sheet } from './sheet';

/** A longer value gets a line of its own. */
const LONGEST_HALF_LINE = 60;
/** A shorter value is never broken, nor is a number or a date that fits a column. */
const SHORTEST_WRAPPED = 20;

function isUnbroken(text: string, isNumber: boolean): boolean {
  const isFigure = isNumber || /^\d{4}-\d\d-\d\d/.test(text);
  return text.length < SHORTEST_WRAPPED || (isFigure && text.length <= PAGE.widestColumn);
}

function DetailTable({ detail: { title, count, columns } }: { detail: PrintedDetail }): ReactNode {
  const { across, under } = fitColumns(columns);
  const look = ({ isNumber }: PrintedColumn, text: string = ''): string =>
    `${isNumber ? 'number' : ''} ${isUnbroken(text, isNumber) ? 'unbroken' : ''}`;
  return (
    <section>
      <h4>
        {title}
        {count > MOST_PRINTED_ROWS &&
          `: the first ${formatCount(MOST_PRINTED_ROWS)} of ${formatCount(count)} rows, with totals of all`}
      </h4>
      <table>
        <thead>
          <tr>
            {across.map((column, index) => (
              <th key={index} className={column.isNumber ? 'number' : ''}>
                {column.caption}
              </th>
            ))}
          </tr>
        </thead>
        {columns[0]?.texts.map((_, row) => (
          <tbody key={row}>
            <tr>
              {across.map((column, index) => (
                <td key={index} className={look(column, column.texts[row])}>
                  {column.texts[row]}
                </td>
              ))}
            </tr>
            {under.length > 0 && (
              <tr>
                <td colSpan={across.length} className="paper-aside">
                  {under.flatMap(({ caption, texts }) => (texts[row] ? `${caption}: ${texts[row]}` : [])).join(' · ')}
                </td>
              </tr>
            )}
          </tbody>
        ))}
        {/* Not a footer, which would be repeated on every page. */}
        {across.some(({ total }) => total) && (
          <tbody className="paper-totals">
            <tr>
              {across.map((column, index) => (
                <td key={index} className={look(column, column.total)}>
                  {column.total ?? (index === 0 && 'Total')}
                </td>
              ))}
            </tr>
          </tbody>
        )}
      </table>
      {across.some(({ isSumOfRounded }) => isSumOfRounded) && (
        <p className="paper-aside">Each line is rounded before it is added.</p>
      )}
    </section>
  );
}

/** The same markup serves the preview and the printer. */
export function Paper({ sheet }: { sheet: Sheet }): ReactNode {
  return (
    <article className="paper">
      <div className="paper-head">
        <div>
          <h3>{sheet.title}</h3>
          {sheet.subtitle}
        </div>
        <span className="paper-aside">{sheet.database}</span>
      </div>
      {sheet.addresses.length > 0 && (
        <div className="paper-addresses">
          {sheet.addresses.map(({ title, lines }, index) => (
            <div key={index}>
              <h4>{title}</h4>
              <p>{lines.join('\n')}</p>
            </div>
          ))}
        </div>
      )}
      <div className="paper-record">
        <dl>
          {sheet.fields.map(({ caption, text }, index) => (
            <Fragment key={index}>
              <dt className={text.length > LONGEST_HALF_LINE ? 'wide' : ''}>{caption}</dt>
              <dd>{text || '–'}</dd>
            </Fragment>
          ))}
        </dl>
        {sheet.pictures.length > 0 && (
          <div className="paper-pictures">
            {sheet.pictures.map(({ caption, file }, index) => (
              <PictureImage key={index} file={file} alt={caption} />
            ))}
          </div>
        )}
      </div>
      {sheet.details.map((detail, index) => (
        <DetailTable key={index} detail={detail} />
      ))}
    </article>
  );
}
