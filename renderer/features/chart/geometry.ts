import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { currentRegion, regionalNumber } from '../../../shared/values/region';
import type { Point } from './periods';

const CHARACTER_WIDTH = 6.6;
const LONGEST_LABEL = 24;
/** The least room across for a label that is slanted. */
const SLANTED_PITCH = 17;
const MARGIN = { top: 20, right: 16, slant: 12 };

export interface Geometry {
  left: number;
  right: number;
  bottom: number;
  /** The room of each point. */
  pitch: number;
  x(index: number): number;
  y: ScaleLinear<number, number>;
  ticks: { value: number; text: string }[];
  labels: { index: number; text: string }[];
  isSlanted: boolean;
}

export function labelText({ label }: Point): string {
  return label === null ? 'NULL' : label || '(empty)';
}

export function widthOf(text: string): number {
  return text.length * CHARACTER_WIDTH;
}

/** Where things go. The scale always takes in zero, and labels are slanted and then thinned out until they fit. */
export function geometryOf(points: Point[], width: number, height: number, isPercent: boolean): Geometry {
  const values = points.flatMap(({ amount }) => amount?.toNumber() ?? []).filter(Number.isFinite);
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const tickCount = Math.max(Math.floor(height / 90), 2);
  const y = scaleLinear([least, most === least ? 1 : most], [0, 1]).nice(tickCount);
  const tickText = y.tickFormat(tickCount, isPercent ? '%' : Math.max(most, -least) >= 1e12 ? '.2~e' : 'f');
  const areWhole = values.every(Number.isInteger);
  const tickValues = y.ticks(tickCount).filter((value) => !areWhole || Number.isInteger(value));
  const ticks = tickValues.map((value) => ({ value, text: regionalNumber(tickText(value), currentRegion(), true) }));

  const longest = Math.min(LONGEST_LABEL, Math.max(Math.floor(height / 20), 6));
  const texts = points.map(labelText).map((text) => (text.length > longest ? `${text.slice(0, longest - 1)}…` : text));
  const labelWidth = Math.max(0, ...texts.map(widthOf));
  const axisWidth = Math.max(...ticks.map(({ text }) => widthOf(text))) + 24;
  const isSlanted = labelWidth + 8 > (width - axisWidth - MARGIN.right) / points.length;
  const slantedSize = labelWidth * Math.SQRT1_2;
  // No slanted label may run past the left edge, where a number would lose its first digits.
  const leastPitch = Math.max(width - MARGIN.right - Math.max(axisWidth, slantedSize), 0) / points.length;
  const overhangs = texts.map((text, index) => widthOf(text) * Math.SQRT1_2 - index * leastPitch + MARGIN.slant);
  const left = Math.max(axisWidth, ...(isSlanted ? overhangs : []));
  const right = Math.max(width - MARGIN.right, left + 1);
  const bottom = Math.max(height - (isSlanted ? slantedSize + 24 : 28), MARGIN.top + 1);
  const pitch = (right - left) / points.length;
  const every = isSlanted ? Math.ceil(SLANTED_PITCH / pitch) : 1;
  return {
    left,
    right,
    bottom,
    pitch,
    x: (index) => left + (index + 0.5) * pitch,
    y: y.range([bottom, MARGIN.top]).clamp(true),
    ticks,
    labels: texts.flatMap((text, index) => (index % every === 0 ? { index, text } : [])),
    isSlanted,
  };
}
