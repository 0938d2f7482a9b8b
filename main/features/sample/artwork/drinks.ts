import { box, type Drawing, fill, line, oval, place } from '../drawing/shapes';
import { gleam, leaf, shadow, stillLife, WHITE } from './still-life';

export function coffee(): Drawing {
  const bean = [fill(oval(0, 0, 8, 5.5), ['#86502c', '#47230f']), line('M-7 0 C-2 -3 2 3 7 0', '#2a1307', 1)];
  const steam = [line('M0 0 C-9 -10 9 -18 0 -30', WHITE, 3.5, 0.75)];
  return stillLife(
    ['#8fd8cf', '#5bbab4'],
    ['#e2b07a', '#c98a52'],
    [
      shadow(122, 136, 66),
      fill(oval(118, 129, 62, 13), '#cfd6de'),
      fill(oval(118, 126, 64, 12), [WHITE, '#edf1f5']),
      fill(oval(118, 126, 32, 6), '#d5dbe3'),
      line('M158 76 C190 66 190 108 148 108', '#d9482f', 8),
      fill('M73 66 C73 106 88 128 118 128 C148 128 163 106 163 66 Z', ['#f76e4d', '#cc3d29']),
      fill('M150 70 C150 100 140 122 118 128 C148 128 163 106 163 66 Z', '#8f1f16', 0.22),
      gleam('M83 84 Q85 102 94 112', 3.5),
      fill(oval(118, 66, 45, 13), '#fff6ec'),
      fill(oval(118, 67, 40, 10), ['#6b3718', '#b9773c']),
      fill('M118 73 C96 68 104 59 118 64 C132 59 140 68 118 73 Z', '#fdebd0'),
      ...place(steam, 102, 47, 0, 0.8),
      ...place(steam, 118, 45),
      ...place(steam, 134, 47, 0, 0.8),
      ...place(bean, 36, 138, -25),
      ...place(bean, 53, 147, 20),
      ...place(bean, 200, 142, 30),
    ],
  );
}

export function wine(): Drawing {
  const grape = [fill(oval(0, 0, 6.5), ['#a565c9', '#542a80']), fill(oval(-2, -2.5, 1.6), WHITE, 0.5)];
  const rows = [1, 2, 3, 4].flatMap((count) =>
    Array.from({ length: count }, (_, index) => place(grape, index * 11 - count * 5.5 + 5.5, -count * 9)).flat(),
  );
  return stillLife(
    ['#f9d3cf', '#efa9b0'],
    ['#8a4560', '#62304c'],
    [
      shadow(108, 138, 26),
      shadow(158, 140, 20),
      shadow(58, 142, 30),
      fill(
        'M99 20 L113 20 L113 44 C113 56 126 56 126 72 L126 133 Q126 139 120 139 L92 139 Q86 139 86 133 L86 72 C86 56 99 56 99 44 Z',
        ['#27694f', '#10352c'],
      ),
      fill(box(98, 13, 16, 25, 2), ['#d23c55', '#9e1f3d']),
      fill(box(98, 33, 16, 2), '#f2c46b'),
      fill(box(86, 82, 40, 40), ['#fff8e8', '#f0e0c0']),
      fill(oval(106, 97, 8), '#b92c49'),
      line(oval(106, 97, 5), '#f2c46b', 0.8),
      line('M96 111 L116 111 M100 115 L112 115', '#a8875a', 1.3),
      gleam('M92 77 Q91 66 98 60', 2.5),
      fill('M142 62 L172 62 C182 92 174 108 157 109 C140 108 132 92 142 62 Z', WHITE, 0.6),
      fill('M139 84 L175 84 C176 99 168 106 157 106.5 C146 106 138 99 139 84 Z', ['#c4204b', '#73102f']),
      fill(oval(157, 84, 18, 3), '#e2506f'),
      fill('M155.5 108 L158.5 108 L158.5 132 Q160 136 173 139 Q157 143 141 139 Q154 136 155.5 132 Z', WHITE, 0.8),
      gleam('M146 68 Q141 88 147 98', 2),
      ...place(leaf, 70, 113, -135, 0.9),
      ...place(rows, 29, 141, 66),
    ],
  );
}
