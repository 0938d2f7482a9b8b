import { box, type Drawing, fill, line, oval, type Paint, type Shape } from '../drawing/shapes';

export const WHITE = '#ffffff';

/** Things on a table before a wall, 240 by 160. */
export function stillLife(wall: Paint, table: Paint, things: Shape[]): Drawing {
  const room = [
    fill(box(0, 0, 240, 118), wall),
    fill(oval(120, 82, 70), WHITE, 0.2),
    fill(box(0, 116, 240, 44), table),
    fill(box(0, 116, 240, 1), WHITE, 0.25),
  ];
  return { width: 240, height: 160, shapes: [...room, ...things] };
}

export function shadow(x: number, y: number, radius: number): Shape {
  return fill(oval(x, y, radius, 3 + radius / 14), '#1c1030', 0.18);
}

export function gleam(path: string, width = 3): Shape {
  return line(path, WHITE, width, 0.5);
}

/** Points right from the origin. */
export const leaf = [
  fill('M0 0 C6 -11 22 -11 32 0 C22 9 7 9 0 0 Z', ['#6cc04a', '#2c8540']),
  line('M1 0 Q14 -2 26 0', '#d5f2b0', 0.8, 0.8),
];
