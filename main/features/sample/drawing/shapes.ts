/** `#rrggbb`, or two of them for a gradient from the top of the shape to its bottom. */
export type Paint = string | readonly [string, string];

export interface Shape {
  /** SVG path data with the absolute commands M, L, Q, C and Z, each written out. */
  path: string;
  paint: Paint;
  opacity: number;
  /** Present when the path is drawn as a line with round ends instead of being filled. */
  lineWidth?: number;
}

export interface Drawing {
  width: number;
  height: number;
  /** From back to front. */
  shapes: Shape[];
}

export function fill(path: string, paint: Paint, opacity = 1): Shape {
  return { path, paint, opacity };
}

export function line(path: string, colour: string, lineWidth: number, opacity = 1): Shape {
  return { path, paint: colour, opacity, lineWidth };
}

export function oval(x: number, y: number, across: number, down = across): string {
  // Where the control points of a cubic curve lie when it stands for a quarter of a circle.
  const bulge = 0.5523;
  const unitCircle = `M1 0 C1 ${bulge} ${bulge} 1 0 1 C-${bulge} 1 -1 ${bulge} -1 0 C-1 -${bulge} -${bulge} -1 0 -1 C${bulge} -1 1 -${bulge} 1 0 Z`;
  return mapPoints(unitCircle, (unitX, unitY) => [x + unitX * across, y + unitY * down]);
}

export function box(left: number, top: number, width: number, height: number, radius = 0): string {
  const [right, bottom] = [left + width, top + height];
  return [
    `M${left + radius} ${top} L${right - radius} ${top} Q${right} ${top} ${right} ${top + radius}`,
    `L${right} ${bottom - radius} Q${right} ${bottom} ${right - radius} ${bottom}`,
    `L${left + radius} ${bottom} Q${left} ${bottom} ${left} ${bottom - radius}`,
    `L${left} ${top + radius} Q${left} ${top} ${left + radius} ${top} Z`,
  ].join(' ');
}

/** Moves shapes that were drawn around the origin to their place. */
export function place(shapes: Shape[], x: number, y: number, degrees = 0, scale = 1): Shape[] {
  const cosine = Math.cos((degrees * Math.PI) / 180) * scale;
  const sine = Math.sin((degrees * Math.PI) / 180) * scale;
  return shapes.map((shape) => ({
    ...shape,
    path: mapPoints(shape.path, (across, down) => [
      x + across * cosine - down * sine,
      y + across * sine + down * cosine,
    ]),
    lineWidth: shape.lineWidth && shape.lineWidth * scale,
  }));
}

function mapPoints(path: string, move: (x: number, y: number) => [number, number]): string {
  return path.replace(/(-?[\d.]+) (-?[\d.]+)/g, (_pair, x: string, y: string) =>
    move(Number(x), Number(y))
      .map((coordinate) => Number(coordinate.toFixed(2)))
      .join(' '),
  );
}
