const SINGLE_CELLS = 4;
const BLOCK_ROWS = 12;
const DUPLICATES = 12;
const NEW_IDS_FROM = 5000;

/**
 * Copies single cells and a block onto other rows, duplicates rows, and saves. `readStored` gives each row's exact stored
 * form by its id, past Rowglass, and only the cells that were pasted into may differ from before.
 */
export async function wrongCopies(grid, columns, readStored, random) {
  const ids = await grid.ids({});
  const before = await readStored();
  const expected = new Map([...before].map(([id, cells]) => [id, [...cells]]));
  const half = ids.length >> 1;

  async function copy(from, to, ordinal, height = 1, width = 1) {
    await grid.select(from, ordinal, height, width);
    const clipboard = await grid.copy();
    await grid.select(to, ordinal);
    await grid.paste(clipboard);
    for (let row = 0; row < height; row++) {
      const copied = before.get(ids[from + row]).slice(ordinal, ordinal + width);
      expected.get(ids[to + row]).splice(ordinal, width, ...copied);
    }
  }

  for (let ordinal = 1; ordinal < columns.length; ordinal++) {
    for (let cell = 0; cell < SINGLE_CELLS; cell++) await copy(random.below(half), half + cell, ordinal);
  }
  await copy(random.below(half - BLOCK_ROWS), half + SINGLE_CELLS, 1, BLOCK_ROWS, columns.length - 1);

  const first = random.below(half - DUPLICATES);
  await grid.select(first, 0, DUPLICATES);
  await grid.duplicate();
  const originals = ids.slice(first, first + DUPLICATES);
  await grid.select(ids.length, 0);
  await grid.paste({ text: originals.map((id) => NEW_IDS_FROM + id).join('\n'), html: '' });
  for (const id of originals) expected.set(NEW_IDS_FROM + id, [String(NEW_IDS_FROM + id), ...before.get(id).slice(1)]);

  await grid.save();
  const after = await readStored();
  const wrong = [...expected].flatMap(([id, cells]) =>
    cells.flatMap((cell, ordinal) => {
      const stored = after.get(id)?.[ordinal];
      const how = id > NEW_IDS_FROM ? 'duplicated' : 'pasted';
      return stored === cell
        ? []
        : `${columns[ordinal].title} ${how}: ${cell?.slice(-60)} became ${stored?.slice(-60)}`;
    }),
  );
  return [
    ...new Set(wrong),
    ...(after.size === expected.size ? [] : [`${after.size} rows, not ${expected.size}`]),
  ].join('\n');
}
