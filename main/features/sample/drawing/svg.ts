import type { Drawing, Shape } from './shapes';

export function encodeSvg({ width, height, shapes }: Drawing, scale: number): Uint8Array {
  const size = `width="${width * scale}" height="${height * scale}" viewBox="0 0 ${width} ${height}"`;
  const root = `<svg xmlns="http://www.w3.org/2000/svg" ${size} stroke-linecap="round" stroke-linejoin="round">`;
  return Buffer.from([root, ...shapes.map(element), '</svg>\n'].join('\n'));
}

function element({ path, paint, opacity, lineWidth }: Shape, index: number): string {
  const start = `<path d="${path}" opacity="${opacity}"`;
  if (lineWidth) return `${start} fill="none" stroke="${paint}" stroke-width="${lineWidth}"/>`;
  if (typeof paint === 'string') return `${start} fill="${paint}"/>`;
  const stops = `<stop stop-color="${paint[0]}"/><stop offset="1" stop-color="${paint[1]}"/>`;
  return `<linearGradient id="g${index}" x2="0" y2="1">${stops}</linearGradient>${start} fill="url(#g${index})"/>`;
}
