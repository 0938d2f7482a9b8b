import { type KeyboardEvent, type MouseEvent, type ReactNode, useMemo, useRef, useState } from 'react';
import type { ChartChoices } from '../../../shared/ipc/settings';
import { useSize } from '../../workspace/values/use-size';
import { type Geometry, geometryOf, labelText, widthOf } from './geometry';
import type { Series } from './series';

const WIDEST_BAR = 90;
/** Points that are closer together than this get no dots. */
const DOTTED_PITCH = 9;

interface MarksProps {
  series: Series;
  geometry: Geometry;
  current: number | undefined;
}

function Bars({ series: { points, textOf }, geometry: { x, y, pitch } }: MarksProps): ReactNode {
  const width = Math.min(pitch * 0.76, WIDEST_BAR);
  const showsAmounts = points.every(({ amount }) => !amount || widthOf(textOf(amount)) < pitch);
  return points.map(({ amount }, index) => {
    if (!amount) return null;
    const [top, base] = [y(amount.toNumber()), y(0)];
    return (
      <g key={index}>
        <rect
          className="chart-bar"
          x={x(index) - width / 2}
          y={Math.min(top, base)}
          width={width}
          height={Math.abs(base - top)}
        />
        {showsAmounts && (
          <text x={x(index)} y={Math.min(top, base) - 5} textAnchor="middle">
            {textOf(amount)}
          </text>
        )}
      </g>
    );
  });
}

/** The line breaks where there is no number, and does not join the group of NULLs to the rest. */
function Line({ series: { points }, geometry: { x, y, pitch }, current }: MarksProps): ReactNode {
  const isJoined = (index: number): boolean => points[index]?.amount !== undefined && points[index].label !== null;
  const steps = points.map(({ amount }, index) =>
    amount ? `${isJoined(index) && isJoined(index - 1) ? 'L' : 'M'}${x(index)},${y(amount.toNumber())}h0` : '',
  );
  return (
    <>
      <path className="chart-line" d={steps.join('')} />
      {points.map(
        ({ amount }, index) =>
          amount &&
          (pitch >= DOTTED_PITCH || index === current) && (
            <circle
              key={index}
              className="chart-dot"
              cx={x(index)}
              cy={y(amount.toNumber())}
              r={index === current ? 5 : 3}
            />
          ),
      )}
    </>
  );
}

function Axes({
  geometry: { left, right, bottom, x, y, ticks, labels, isSlanted },
}: {
  geometry: Geometry;
}): ReactNode {
  return (
    <>
      {ticks.map(({ value, text }) => (
        <g key={value} transform={`translate(0 ${Math.round(y(value)) + 0.5})`}>
          <line className={value === 0 ? 'chart-zero' : 'chart-rule'} x1={left} x2={right} />
          <text x={left - 8} dy="0.32em" textAnchor="end">
            {text}
          </text>
        </g>
      ))}
      {labels.map(({ index, text }) => (
        <text
          key={index}
          transform={`translate(${x(index)} ${bottom + 14}) rotate(${isSlanted ? -45 : 0})`}
          dy="0.2em"
          textAnchor={isSlanted ? 'end' : 'middle'}
        >
          {text}
        </text>
      ))}
    </>
  );
}

interface PlotProps {
  series: Series;
  kind: ChartChoices['kind'];
  isPercent: boolean;
}

/** The pointer or the arrow keys choose a point, whose exact value is then written above the chart. */
export function Plot({ series, kind, isPercent }: PlotProps): ReactNode {
  const { title, points, note, textOf } = series;
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const geometry = useMemo(() => geometryOf(points, width, height, isPercent), [points, width, height, isPercent]);
  const [current, setCurrent] = useState<number>();
  const point = points[current ?? -1];
  const Marks = kind === 'bar' ? Bars : Line;
  const moveTo = (index: number): void => setCurrent(Math.min(Math.max(index, 0), points.length - 1));

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
    if (step === undefined || event.altKey) return;
    event.preventDefault();
    moveTo((current ?? -1) + step);
  }

  function onMouseMove({ clientX, currentTarget }: MouseEvent): void {
    moveTo(Math.floor((clientX - currentTarget.getBoundingClientRect().left - geometry.left) / geometry.pitch));
  }

  return (
    <>
      <div className="chart-caption line">
        <strong className="clipped">{title}</strong>
        <span className="clipped muted fill">{note}</span>
        <output className="clipped">
          {point && `${labelText(point)}: ${point.amount ? textOf(point.amount) : 'no value'}`}
        </output>
      </div>
      <div
        ref={element}
        className="chart-plot fill"
        role="img"
        aria-label={`${kind === 'bar' ? 'Bar' : 'Line'} chart: ${title}. The arrow keys read its values.`}
        data-pane
        tabIndex={0}
        onKeyDown={onKeyDown}
        onMouseMove={onMouseMove}
        onMouseLeave={() => setCurrent(undefined)}
      >
        <svg width={width} height={height} aria-hidden>
          {current !== undefined && point && (
            <rect
              className="chart-current"
              x={geometry.x(current - 0.5)}
              width={Math.max(geometry.pitch, 1)}
              height={geometry.bottom}
            />
          )}
          <Axes geometry={geometry} />
          <Marks series={series} geometry={geometry} current={current} />
        </svg>
      </div>
    </>
  );
}
