/** How a region writes numbers and dates. It is plain ASCII data, so that SQL can write the same text as the window. */
export interface Region {
  decimal: '.' | ',';
  group: ',' | '.' | ' ' | "'";
  /** Above a thousand, digits go in pairs: 12,34,567. */
  hasLakhs: boolean;
  isCurrencyAfter: boolean;
  /** Such as `d.m.y`, where each letter stands for all the digits of its part. */
  date: string;
  /** The words for before and after noon. Absent on a 24-hour clock. */
  halves?: [string, string];
}

let current: Region | undefined;
const listeners = new Set<() => void>();

/** Nothing means ISO. Only the window ever sets a region, so files and the command line keep their forms. */
export function currentRegion(): Region | undefined {
  return current;
}

export function setRegion(region: Region | undefined): void {
  if (region === current) return;
  current = region;
  for (const listener of [...listeners]) listener();
}

export function watchRegion(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Takes a numeral with a decimal point and no separators. */
export function regionalNumber(numeral: string, region: Region | undefined, isGrouped: boolean = false): string {
  const marked = region?.decimal === ',' ? numeral.replace('.', ',') : numeral;
  if (!isGrouped) return marked;
  const gaps = region?.hasLakhs ? /\B(?=(\d\d)*\d{3}$)/g : /\B(?=(\d{3})+$)/g;
  return marked.replace(/\d+/, (whole) => whole.replace(gaps, region?.group ?? ','));
}

const ISO_MOMENT =
  /^(?:(\d{4})-(\d\d)(?:-(\d\d))?)?(?:(?:^|[ T])([01]\d|2[0-3])(:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/;

/** The hour of a 24-hour clock, as a 12-hour clock has it. */
export function hourOfHalf(hour: number): number {
  return hour % 12 || 12;
}

/** Rearranges the digits of an ISO month, date or time, and so loses none. Any other text stays as it is. */
export function regionalMoment(iso: string, region: Region | undefined): string {
  const [, y, m = '', d, hour, rest = '', zone] = (region && ISO_MOMENT.exec(iso)) || [];
  if (!region || (!y && !hour)) return iso;
  const { date, halves } = region;
  const pattern = d ? date : date.replace(/d[^my]+(?=[my])|[^my]+d/, '');
  const day = y && pattern.replace(/[dmy]/g, (letter) => (letter === 'y' ? y : letter === 'm' ? m : (d ?? '')));
  const time = hour && `${halves ? hourOfHalf(Number(hour)) : hour}${regionalNumber(rest, region)}`;
  return [day, time, hour && halves?.[Number(hour) < 12 ? 0 : 1], zone].filter(Boolean).join(' ');
}
