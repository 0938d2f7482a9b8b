import { box, type Drawing, fill, line, oval, type Shape } from '../drawing/shapes';

const WHITE = '#ffffff';
const INK = '#2b1d22';
const SHADE = '#5a1f14';

const curls = Array.from({ length: 9 }, (_, index) => {
  const angle = Math.PI * (0.92 + index * 0.145);
  return oval(60 + 23 * Math.cos(angle), 48 + 23 * Math.sin(angle), 11);
}).join(' ');
const PARTING = 'M36 56 C30 14 90 14 84 56 C80 48 72 42 68 34 C60 44 46 44 36 56 Z';

const HAIRSTYLES = {
  short: { behind: '', front: 'M37 54 C30 34 40 22 52 22 C66 14 92 24 83 54 L79 40 C66 42 54 40 46 35 Q40 42 37 54 Z' },
  cropped: { behind: '', front: 'M37 52 C32 16 88 16 83 52 L78 39 Q60 33 42 39 Z' },
  long: { behind: 'M33 52 C31 12 89 12 87 52 C87 72 96 86 90 102 L30 102 C24 86 33 72 33 52 Z', front: PARTING },
  bob: { behind: 'M32 52 C30 12 90 12 88 52 C90 66 92 82 78 83 L42 83 C28 82 30 66 32 52 Z', front: PARTING },
  bun: { behind: oval(60, 20, 11), front: 'M36 56 C29 14 91 14 84 56 C80 44 66 42 60 34 C54 42 40 44 36 56 Z' },
  curly: { behind: curls, front: 'M37 50 C30 16 90 16 83 50 Q78 46 76 39 Q68 43 61 37 Q52 43 44 39 Q42 46 37 50 Z' },
};

export interface Looks {
  wall: readonly [string, string];
  skin: string;
  hair: string;
  hairstyle: keyof typeof HAIRSTYLES;
  shirt: string;
  extras?: readonly ('glasses' | 'beard' | 'earrings' | 'apron')[];
}

/** Head and shoulders, 120 by 120. */
export function portrait({ wall, skin, hair, hairstyle, shirt, extras = [] }: Looks): Drawing {
  const { behind, front } = HAIRSTYLES[hairstyle];
  const wearing = (extra: (typeof extras)[number], ...shapes: Shape[]): Shape[] =>
    extras.includes(extra) ? shapes : [];
  const shapes = [
    fill(box(0, 0, 120, 120), wall),
    fill(oval(60, 62, 50), WHITE, 0.22),
    fill(behind, hair),
    fill('M16 121 C16 98 34 91 50 88 L70 88 C86 91 104 98 104 121 Z', shirt),
    ...wearing('apron', line('M43 92 L44 112 M77 92 L76 112', '#f7eedd', 4), fill(box(39, 108, 42, 16, 3), '#f7eedd')),
    fill('M51 70 L69 70 L70 89 C68 101 52 101 50 89 Z', skin),
    line('M49 89 C52 102 68 102 71 89', WHITE, 2.2, 0.85),
    fill('M51 72 L69 72 L69.4 81 Q60 89 50.6 81 Z', SHADE, 0.18),
    fill(`${oval(37.5, 57, 4, 5.5)} ${oval(82.5, 57, 4, 5.5)}`, skin),
    fill('M38 50 C38 20 82 20 82 50 C82 70 73 81 60 81 C47 81 38 70 38 50 Z', skin),
    fill(`${oval(46, 63, 4.5, 3)} ${oval(74, 63, 4.5, 3)}`, '#f0605a', 0.22),
    ...wearing('beard', fill('M38 54 C37 94 83 94 82 54 Q79 66 71 66 Q60 61 49 66 Q41 66 38 54 Z', hair)),
    fill(`${oval(51, 54.5, 2, 2.5)} ${oval(69, 54.5, 2, 2.5)}`, INK),
    fill(`${oval(51.7, 53.6, 0.7)} ${oval(69.7, 53.6, 0.7)}`, WHITE),
    line('M47 48 Q51 45.5 55 47.5 M65 47.5 Q69 45.5 73 48', hair, 1.5),
    line('M57.5 62 Q60 64 62.5 62', SHADE, 1.3, 0.4),
    fill('M52.5 67.5 Q60 69 67.5 67.5 C65 76.5 55 76.5 52.5 67.5 Z', '#9c2f3a'),
    fill('M54 68.4 Q60 69.6 66 68.4 L65 70.6 Q60 72 55 70.6 Z', WHITE),
    fill(front, hair),
    ...wearing(
      'glasses',
      line(`${oval(50.5, 55, 7, 6.2)} ${oval(69.5, 55, 7, 6.2)} M57.5 54 Q60 52.5 62.5 54`, INK, 1.2),
    ),
    ...wearing('earrings', fill(`${oval(37, 64.5, 2.4)} ${oval(83, 64.5, 2.4)}`, '#ffc94a')),
  ];
  return { width: 120, height: 120, shapes };
}
