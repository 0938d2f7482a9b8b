import { type Drawing, fill, line, oval, place, type Shape } from '../drawing/shapes';
import { gleam, leaf, shadow, stillLife, WHITE } from './still-life';

export function fruit(): Drawing {
  const segment = [fill('M3 0 L21 -7 Q24 0 21 7 Z', ['#ffb02e', '#ff8f1f']), line('M11 0 L18 -1.5', '#ffe0a0', 0.9)];
  const segments = Array.from({ length: 9 }, (_, index) => place(segment, 0, 0, index * 40)).flat();
  const halfOrange = [fill(oval(0, 0, 28), ['#ff9a1f', '#ec6f0c']), fill(oval(0, 0, 25), '#fff3d6'), ...segments];
  return stillLife(
    ['#ffeaa6', '#ffd470'],
    ['#4fb3a5', '#2f8c88'],
    [
      shadow(122, 128, 36),
      shadow(72, 137, 32),
      shadow(170, 141, 28),
      line('M123 42 Q122 30 128 22', '#6b4226', 3),
      ...place(leaf, 125, 31, -12),
      fill('M123 38 C138 38 138 58 144 70 C164 100 152 129 123 129 C94 129 82 100 102 70 C108 58 108 38 123 38 Z', [
        '#c8dd55',
        '#74ad35',
      ]),
      gleam('M117 48 Q114 54 113 62'),
      line('M72 86 Q72 74 67 68', '#6b4226', 3),
      ...place(leaf, 70, 76, -160, 0.75),
      fill('M72 84 C92 70 108 88 104 108 C100 130 86 142 72 136 C58 142 44 130 40 108 C36 88 52 70 72 84 Z', [
        '#f85c4a',
        '#bd2135',
      ]),
      gleam('M48 104 Q47 91 57 88', 3.5),
      ...place(halfOrange, 169, 113, 12),
    ],
  );
}

export function vegetables(): Drawing {
  const carrot = [
    ...[-122, -58, -90].flatMap((degrees) => place(leaf, 0, 2, degrees, 1.05)),
    fill('M-12 8 C-12 -4 12 -4 12 8 C12 32 6 62 2 76 Q0 80 -2 76 C-6 62 -12 32 -12 8 Z', ['#ffa033', '#ee6a16']),
    line('M-11 18 L-3 19 M10 30 L3 31 M-7 44 L-1 45 M4 57 L1 58', '#c44f0c', 1.3, 0.7),
  ];
  const sepal = [fill('M0 0 Q7 -5 15 1 Q7 3 0 0 Z', '#2f8a3c')];
  const tomato = [
    fill(oval(0, 0, 26, 22), ['#ff624a', '#c9232a']),
    gleam('M-19 -2 Q-18 -10 -12 -13'),
    ...[0, 45, 110, 165].flatMap((degrees) => place(sepal, 0, -19, degrees, 0.9)),
    line('M0 -19 Q0 -25 4 -28', '#2f8a3c', 3),
  ];
  const aubergine = [
    fill('M-11 0 C-11 -12 11 -12 11 0 C12 22 26 36 24 58 C22 84 -22 84 -23 58 C-23 38 -12 22 -11 0 Z', [
      '#8a4bb8',
      '#43206e',
    ]),
    gleam('M-11 36 Q-17 50 -15 61'),
    fill('M-13 9 C-17 -16 17 -16 13 9 L6 2 L0 12 L-6 2 Z', ['#6cc04a', '#2c8540']),
    line('M0 -8 Q0 -16 5 -20', '#4ca344', 4),
  ];
  return stillLife(
    ['#e2f3c8', '#bde0a0'],
    ['#c8935e', '#a66e42'],
    [
      shadow(92, 134, 46),
      shadow(166, 141, 42),
      ...place(aubergine, 96, 55, 18),
      ...place(carrot, 130, 54, 10),
      ...place(carrot, 160, 62, 30),
      ...place(tomato, 157, 120),
      ...place(tomato, 192, 131, 14, 0.58),
    ],
  );
}

export function seafood(): Drawing {
  const scales = [0, 1, 2, 3].flatMap((column) =>
    [-1, 0, 1].flatMap((row): Shape[] =>
      place([line('M0 -4 Q5 0 0 4', WHITE, 1.1, 0.45)], 102 + column * 12, 86 + row * (11 - column * 1.6)),
    ),
  );
  const lemon = [
    fill('M-17 0 C-17 22 17 22 17 0 Z', '#f7c51e'),
    fill('M-14 0 C-14 18 14 18 14 0 Z', '#fff0a0'),
    line('M0 1 L0 13 M0 1 L-9 9 M0 1 L9 9', WHITE, 1.2),
  ];
  return stillLife(
    ['#bfe6fa', '#8ccbf0'],
    ['#2f6fae', '#1f4b85'],
    [
      shadow(122, 133, 92),
      fill(oval(120, 122, 96, 19), '#c5d3e2'),
      fill(oval(120, 118, 98, 18), [WHITE, '#eef3f8']),
      fill(oval(120, 118, 78, 11), '#dce6f0'),
      fill('M90 62 C100 38 126 38 146 48 Q138 58 142 70 Z', ['#ff9770', '#ea5d4b']),
      fill('M166 88 Q184 62 208 58 Q196 88 208 116 Q184 112 166 90 Z', ['#ff9770', '#ea5d4b']),
      line('M180 85 L197 69 M181 89 L195 89 M180 93 L197 106 M106 56 L112 48 M118 57 L126 48', '#c9433a', 1, 0.6),
      fill('M36 90 C62 44 132 48 176 84 L176 94 C132 128 64 130 36 90 Z', ['#1f6fa8', '#7cd0dc']),
      fill('M38 93 C80 112 132 112 176 92 L176 94 C132 128 64 130 38 93 Z', '#eaf8f8', 0.9),
      ...scales,
      line('M74 68 Q88 88 74 108', '#17537f', 1.6, 0.6),
      fill('M84 94 Q102 92 110 106 Q92 112 84 94 Z', ['#ff9770', '#ea5d4b']),
      fill(oval(58, 83, 6), WHITE),
      fill(oval(57, 83, 3.4), '#14283c'),
      ...place(leaf, 168, 127, 185, 0.8),
      ...place(lemon, 180, 119, -18),
    ],
  );
}
