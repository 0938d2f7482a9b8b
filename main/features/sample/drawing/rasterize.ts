import type { Raster } from './encoders';
import { type Point, polygonsOf } from './polygons';
import type { Drawing, Paint, Shape } from './shapes';

/** Edges are smoothed by exact coverage across a pixel, and by this many scan lines down it. */
const LINES_PER_ROW = 5;

interface Crossing {
  x: number;
  winding: number;
}

export function rasterize(drawing: Drawing, scale: number): Raster {
  const [width, height] = [drawing.width * scale, drawing.height * scale];
  const raster = { width, height, data: new Uint8Array(width * height * 4).fill(255) };
  for (const shape of drawing.shapes) paintShape(raster, shape, polygonsOf(shape, scale));
  return raster;
}

function paintShape({ width, height, data }: Raster, shape: Shape, polygons: Point[][]): void {
  const heights = polygons.flat().map(([, y]) => y);
  const [top, bottom] = [Math.min(...heights), Math.max(...heights)];
  const crossings = crossingsByLine(polygons);
  const colourAt = gradient(shape.paint);
  for (let row = Math.max(0, Math.floor(top)); row < Math.min(height, bottom); row++) {
    const changes = coverageChanges(crossings, row, width);
    const [red = 0, green = 0, blue = 0] = colourAt((row + 0.5 - top) / (bottom - top));
    let coverage = 0;
    let column = 0;
    for (const [nextColumn, change] of changes) {
      const alpha = coverage * shape.opacity;
      const end = (row * width + nextColumn) * 4;
      for (let offset = (row * width + column) * 4; offset < end && alpha > 0.001; offset += 4) {
        data[offset] = (data[offset] ?? 0) * (1 - alpha) + red * alpha + 0.5;
        data[offset + 1] = (data[offset + 1] ?? 0) * (1 - alpha) + green * alpha + 0.5;
        data[offset + 2] = (data[offset + 2] ?? 0) * (1 - alpha) + blue * alpha + 0.5;
      }
      coverage += change;
      column = nextColumn;
    }
  }
}

function crossingsByLine(polygons: Point[][]): Crossing[][] {
  const lines: Crossing[][] = [];
  for (const polygon of polygons) {
    polygon.forEach((to, index) => {
      const from = polygon.at(index - 1) ?? to;
      const [fromLine, toLine] = [from[1] * LINES_PER_ROW - 0.5, to[1] * LINES_PER_ROW - 0.5];
      const winding = Math.sign(toLine - fromLine);
      for (let line = Math.max(0, Math.ceil(Math.min(fromLine, toLine))); line < Math.max(fromLine, toLine); line++) {
        const x = from[0] + ((to[0] - from[0]) * (line - fromLine)) / (toLine - fromLine);
        (lines[line] ??= []).push({ x, winding });
      }
    });
  }
  return lines;
}

/** The columns at which a row's coverage changes, from left to right, and by how much. */
function coverageChanges(crossings: Crossing[][], row: number, width: number): [number, number][] {
  const changes = new Map<number, number>();
  const add = (column: number, amount: number): void => {
    if (column <= width) changes.set(column, (changes.get(column) ?? 0) + amount / LINES_PER_ROW);
  };
  for (let line = row * LINES_PER_ROW; line < (row + 1) * LINES_PER_ROW; line++) {
    let depth = 0;
    for (const { x, winding } of crossings[line]?.sort((a, b) => a.x - b.x) ?? []) {
      const entering = Number(depth + winding !== 0) - Number(depth !== 0);
      depth += winding;
      if (entering === 0) continue;
      const edge = Math.min(width, Math.max(0, x));
      add(Math.floor(edge), entering * (1 - (edge % 1)));
      add(Math.floor(edge) + 1, entering * (edge % 1));
    }
  }
  return [...changes].sort((a, b) => a[0] - b[0]);
}

function gradient(paint: Paint): (part: number) => number[] {
  const channels = (colour: string): number[] => [...Buffer.from(colour.slice(1), 'hex')];
  const [from, to] =
    typeof paint === 'string' ? [channels(paint), channels(paint)] : [channels(paint[0]), channels(paint[1])];
  return (part) => from.map((start, index) => start + ((to[index] ?? start) - start) * Math.min(1, Math.max(0, part)));
}
