import { box, type Drawing, fill, line, oval, place } from '../drawing/shapes';
import { gleam, leaf, shadow, stillLife, WHITE } from './still-life';

const board = [
  shadow(122, 143, 88),
  fill(oval(120, 134, 86, 15), '#96602f'),
  fill(oval(120, 129, 86, 15), ['#e0ad70', '#cf9554']),
];

export function bakery(): Drawing {
  const slash = [fill('M-8 9 Q-7 -6 8 -10 Q6 5 -8 9 Z', '#fde9c0')];
  const baguette = [
    fill('M-52 -13 L52 -13 C76 -13 76 13 52 13 L-52 13 C-76 13 -76 -13 -52 -13 Z', ['#f0b45e', '#c2742a']),
    ...[-44, -22, 0, 22, 44].flatMap((x) => place(slash, x, -1, 22, 0.85)),
  ];
  const grain = [fill('M0 0 Q-5 -6 0 -13 Q5 -6 0 0 Z', ['#ffe08a', '#e3a72f'])];
  const wheat = [
    line('M0 0 L0 -76', '#e3b04a', 1.5),
    ...[-48, -56, -64, -72].flatMap((y) => [...place(grain, 0, y, -36), ...place(grain, 0, y, 36)]),
    ...place(grain, 0, -76),
  ];
  return stillLife(
    ['#b9cdf2', '#93aee3'],
    ['#f6ecdc', '#e5d3b8'],
    [
      ...board,
      ...place(wheat, 82, 116, -24),
      ...place(wheat, 86, 112, -7),
      ...place(baguette, 156, 70, -58),
      fill('M56 116 C56 62 160 62 160 116 C160 140 56 140 56 116 Z', ['#e09a48', '#9c521d']),
      fill(oval(106, 90, 30, 11), WHITE, 0.14),
      ...place(slash, 83, 100, -6, 1.4),
      ...place(slash, 107, 98, -6, 1.65),
      ...place(slash, 131, 102, -6, 1.4),
      fill('M146 128 C146 102 192 102 192 128 C192 140 146 140 146 128 Z', ['#f5c06c', '#c97c2e']),
      line('M160 117 L162 116 M168 114 L170 115 M176 117 L178 118 M167 120 L169 120', '#fff6dd', 1.5),
    ],
  );
}

/** The room has flat colours, because a GIF would show a gradient as bands. */
export function cheese(): Drawing {
  const holes = [
    [78, 106, 7],
    [106, 118, 5],
    [130, 101, 9],
    [157, 119, 6.5],
    [166, 96, 4],
    [101, 97, 3],
    [64, 119, 3],
  ] as const;
  const olive = [fill(oval(0, 0, 8, 6), ['#a5bd45', '#5f7f24']), fill(oval(5, 0, 2, 2.6), '#d9482f')];
  return stillLife('#f2917b', '#46566e', [
    ...board,
    fill('M54 88 L144 44 C164 48 178 64 180 84 Z', ['#fff0a8', '#ffdf70']),
    fill('M54 88 L180 84 L180 133 L54 127 Z', ['#ffd04a', '#f4ad24']),
    line('M144 44 C164 48 178 64 180 84 L180 132', '#e08a1c', 3),
    fill(oval(138, 63, 9, 4), '#f2bd3c'),
    fill(oval(108, 76, 6, 2.8), '#f2bd3c'),
    fill(oval(158, 75, 5, 2.4), '#f2bd3c'),
    ...holes.map(([x, y, radius]) => fill(oval(x, y, radius), ['#cf8410', '#f0b02c'])),
    ...place(leaf, 62, 135, -165, 0.75),
    ...place(olive, 66, 134, -15),
    ...place(olive, 83, 137, 10),
  ]);
}

export function sweets(): Drawing {
  const macaron = (shell: readonly [string, string]): Drawing['shapes'] => [
    fill(box(-18, 1, 36, 8, 5), shell),
    fill(box(-17, -2, 34, 4, 2), '#fff6e6'),
    fill('M-18 -3 C-18 -14 18 -14 18 -3 Q0 0 -18 -3 Z', shell),
  ];
  const sprinkles = [
    [98, 80, 30],
    [116, 84, -20],
    [137, 80, 60],
    [108, 63, -40],
    [130, 64, 15],
    [120, 50, 40],
  ] as const;
  return stillLife(
    ['#d9c8f7', '#b9a2ec'],
    ['#fbe3ea', '#f2c3d3'],
    [
      shadow(122, 139, 36),
      shadow(54, 141, 22),
      shadow(188, 142, 22),
      fill('M84 96 C78 76 162 76 156 96 Z', '#8a4a28'),
      fill('M84 94 L156 94 L146 136 Q120 143 94 136 Z', ['#58c9c0', '#2b9799']),
      line('M96 99 L102 134 M112 99 L114 136 M128 99 L126 136 M144 99 L138 134', WHITE, 2, 0.35),
      fill('M90 70 L150 70 C166 76 162 92 148 92 Q120 99 92 92 C78 92 74 76 90 70 Z', ['#ffc2d4', '#f47fa6']),
      fill('M100 54 L140 54 C156 58 154 74 142 74 Q120 79 98 74 C86 74 84 58 100 54 Z', ['#ffdbe6', '#f99bbb']),
      fill('M120 36 C126 44 144 44 141 56 Q120 63 101 57 C96 46 116 46 120 36 Z', ['#fff0f5', '#fdb6cd']),
      ...sprinkles.flatMap(([x, y, degrees], index) =>
        place([line('M-2 0 L2 0', index % 2 ? WHITE : '#7a55d1', 1.8)], x, y, degrees),
      ),
      line('M121 28 Q122 17 131 13', '#5b7f2b', 1.6),
      fill(oval(120, 34, 8.5), ['#f5455a', '#b3122f']),
      gleam('M115 33 Q115.5 30 118 29', 1.8),
      ...place(macaron(['#bde68f', '#86c05c']), 53, 132),
      ...place(macaron(['#ffe27a', '#f5bb38']), 55, 112, -4),
      ...place(macaron(['#ff9d8a', '#ee6c62']), 187, 133),
    ],
  );
}
