/** `OrderID`, `order_id` and `Order Id` each give `order` and `id`. */
export function wordsOf(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[\p{Ll}\p{Lo}\d]+/gu) ?? []).map((word) => word.toLowerCase());
}

const PLURALS: [RegExp, string][] = [
  [/(p)eople$/i, '$1erson'],
  [/(child)ren$/i, '$1'],
  [/(movie|cookie)s$/i, '$1'],
  [/ies$/, 'y'],
  [/IES$/, 'Y'],
  [/(ss|x|ch|sh|status)es$/i, '$1'],
  [/(?<![su])s$/i, ''],
];

/** What one row of a table is called, as far as English spelling tells. */
export function singular(name: string): string {
  const rule = PLURALS.find(([ending]) => ending.test(name));
  return rule ? name.replace(...rule) : name;
}
