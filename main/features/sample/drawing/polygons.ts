import type { Shape } from './shapes';

export type Point = readonly [x: number, y: number];

const CURVE_STEPS = 14;
const JOINT_STEPS = 12;

/** The shape as polygons in pixels, to be filled by the non-zero winding rule. */
export function polygonsOf({ path, lineWidth }: Shape, scale: number): Point[][] {
  const runs = flatten(path, scale);
  return lineWidth ? runs.flatMap((run) => thicken(run, (lineWidth * scale) / 2)) : runs;
}

function flatten(path: string, scale: number): Point[][] {
  const runs: Point[][] = [];
  for (const [, command, operands = ''] of path.matchAll(/([MLQCZ])([^MLQCZ]*)/g)) {
    const points = [...operands.matchAll(/(-?[\d.]+) (-?[\d.]+)/g)].map(([, x, y]): Point => [
      Number(x) * scale,
      Number(y) * scale,
    ]);
    const run = runs.at(-1) ?? [];
    if (command === 'M') runs.push(points);
    else if (command === 'L') run.push(...points);
    else if (command === 'Z') run.push(...run.slice(0, 1));
    else {
      const controls = [...run.slice(-1), ...points];
      for (let step = 1; step <= CURVE_STEPS; step++) run.push(...pointOnCurve(controls, step / CURVE_STEPS));
    }
  }
  return runs;
}

/** De Casteljau's construction: blend neighbours until one point is left. */
function pointOnCurve(controls: Point[], part: number): Point[] {
  if (controls.length === 1) return controls;
  const blended = neighbours(controls).map(([[x0, y0], [x1, y1]]): Point => [
    x0 + (x1 - x0) * part,
    y0 + (y1 - y0) * part,
  ]);
  return pointOnCurve(blended, part);
}

export function neighbours(points: Point[]): [Point, Point][] {
  return points.slice(1).map((point, index) => [points[index] ?? point, point]);
}

/** A capsule around each segment. All wind the same way, so their overlaps fill. */
function thicken(run: Point[], radius: number): Point[][] {
  const halfCircle = ([x, y]: Point, direction: number): Point[] =>
    Array.from({ length: JOINT_STEPS / 2 + 1 }, (_, step) => {
      const angle = direction - Math.PI / 2 + (step * 2 * Math.PI) / JOINT_STEPS;
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    });
  return neighbours(run).map(([from, to]) => {
    const direction = Math.atan2(to[1] - from[1], to[0] - from[0]);
    return [...halfCircle(to, direction), ...halfCircle(from, direction + Math.PI)];
  });
}
