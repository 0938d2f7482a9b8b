// What the judge asks of one grid. Each question is a title, and a function that gives what is wrong with the answer.
import { COMPARISONS, MATCHES, comparePlaces, firstDisorder, isTotalOf } from './reasoning';

const AVERAGE_PLACES = 10;
const brief = (text) => JSON.stringify(text?.length > 60 ? `${text.slice(0, 20)}…${text.slice(-30)}` : (text ?? null));

/** The rows as a person reads them, each cell with its place in the order of its column's kind. */
export async function readScreen(grid, columns) {
  const rows = [];
  for (const [position, row] of (await grid.rows()).entries()) {
    const id = Number(row.cells[0]);
    const cells = [];
    for (const [ordinal, { kind, ranks, isPadded }] of columns.entries()) {
      const cell = await grid.read(row, position, grid.columns[ordinal]);
      // The spaces that fill a column of fixed width cannot be seen.
      const shown = isPadded ? cell.shown?.replace(/ +$/, '') : cell.shown;
      const place = shown === undefined ? undefined : kind.read(shown, ranks?.get(id));
      cells.push({ ...cell, shown, place, text: cell.isBlob ? undefined : shown });
    }
    rows.push({ id, position, cells });
  }
  return rows;
}

export function* questionsAbout(grid, columns, rows, random) {
  const byId = new Map(rows.map((row) => [row.id, row]));

  /** `quote` gives the cells of a row to name in the complaint. */
  function differences(ids, isWanted, quote) {
    const found = new Set(ids);
    const wrong = rows.filter((row) => found.has(row.id) !== isWanted(row));
    const told = (row) => `${found.has(row.id) ? 'keeps' : 'misses'} ${quote(row).map(({ shown }) => brief(shown))}`;
    if (found.size < ids.length) return 'repeats rows';
    return wrong.length > 0 ? [...new Set(wrong.map(told))].slice(0, 3).join('; ') : undefined;
  }

  /** A piece of a text, sometimes in another case. */
  function pieceOf(text, operator) {
    const letters = [...text];
    const length = 1 + random.below(Math.min(letters.length, 24) || 1);
    const room = Math.max(letters.length - length, 0);
    const start = { startsWith: 0, endsWith: room }[operator] ?? random.pick([room, random.below(room + 1)]);
    const piece = letters.slice(start, start + length).join('');
    return random.pick([piece, piece, piece.toUpperCase(), piece.toLowerCase()]);
  }

  for (const [ordinal, { kind, title, isBinary, formatting, summedDigits: digits }] of columns.entries()) {
    if (ordinal === 0) continue;
    // The decimal places that the format leaves, be it the judge's choice or the window's own for money.
    const places = formatting?.kept ?? (grid.columns[ordinal].format === 'currency' ? 2 : undefined);
    const cellOf = (row) => row.cells[ordinal];
    const quote = (row) => [cellOf(row)];
    const filled = rows.filter((row) => cellOf(row).place);
    const ofKind = filled
      .map(cellOf)
      .filter(({ shown, place, isLong }) => place.group !== 'stray' && !isLong && (kind.isTypable?.(shown) ?? true));
    const readable = filled.map(cellOf).filter(({ text }) => text?.trim());
    const filter = (operator, text, isWanted) => [
      `${title} ${operator} ${brief(text)}`,
      async () => differences(await grid.ids({ filters: [grid.typed(ordinal, operator, text)] }), isWanted, quote),
    ];

    for (const [operator, holds] of ofKind.length > 0 ? Object.entries(COMPARISONS) : []) {
      const model = random.pick(ofKind);
      const variant = random.pick([undefined, random.pick(kind.variants?.(model.shown) ?? [])]);
      const typed = variant ?? kind.typed?.(model.shown) ?? model.shown;
      const wanted = variant ? kind.read(variant) : model.place;
      // With more decimals than the format shows, it is meant for the whole amounts, which the tooltips have.
      const isFiner = variant && places < variant.split('.')[1]?.length;
      const orderOf = ({ shown, tip, place }) => {
        if (isFiner && tip) return comparePlaces(kind.read(tip), wanted);
        if (kind.compareTyped) return place && place.group !== 'stray' ? kind.compareTyped(shown, typed) : undefined;
        return place && comparePlaces(place, wanted);
      };
      yield filter(operator, typed, (row) => holds(orderOf(cellOf(row))));
    }
    // Ranges, lists and groups must agree with the single comparisons that they are made of.
    const [low, high] = [0, 1].map(() => ofKind.length > 0 && random.pick(ofKind));
    if (low) {
      const test = (operator, { shown }) => grid.typed(ordinal, operator, kind.typed?.(shown) ?? shown);
      const is =
        (operator, { shown, place }) =>
        (row) => {
          const cell = cellOf(row);
          if (!kind.compareTyped) return COMPARISONS[operator](cell.place && comparePlaces(cell.place, place));
          const isOfKind = cell.place && cell.place.group !== 'stray';
          return COMPARISONS[operator](
            isOfKind ? kind.compareTyped(cell.shown, kind.typed?.(shown) ?? shown) : undefined,
          );
        };
      const combined = (name, make, isWanted) => [
        `${title} ${name} ${brief(low.shown)}, ${brief(high.shown)}`,
        async () => differences(await grid.ids({ filters: [make()] }), isWanted, quote),
      ];
      const values = () => [test('equals', low).value, test('equals', high).value, null];
      const isListed = (row) => !cellOf(row).place || is('equals', low)(row) || is('equals', high)(row);
      yield combined('oneOf NULL,', () => ({ ordinal, operator: 'oneOf', values: values() }), isListed);
      yield combined(
        'noneOf NULL,',
        () => ({ ordinal, operator: 'noneOf', values: values() }),
        (row) => !isListed(row),
      );
      yield combined(
        'between',
        () => ({ ordinal, operator: 'between', value: test('atLeast', low).value, upper: test('atMost', high).value }),
        (row) => is('atLeast', low)(row) && is('atMost', high)(row),
      );
      yield combined(
        'outside',
        () => ({ operator: 'any', filters: [test('less', low), test('greater', high)] }),
        (row) => is('less', low)(row) || is('greater', high)(row),
      );
    }
    yield [
      `${title}: its list of values`,
      async () => {
        const { values, tooLong, isCut } = await grid.values(ordinal);
        const total = values.reduce((sum, { count }) => sum + count, tooLong);
        if (!isCut && total !== rows.length) return `counts ${total} rows`;
        const { value, count } = random.pick(values) ?? {};
        const ids = count && (await grid.ids({ filters: [{ ordinal, operator: 'oneOf', values: [value] }] }));
        // A second or a minute also has the finer times within it, which are listed apart.
        return ids?.length < count
          ? `counts ${count} of ${brief(String(value))}, which finds ${ids.length}`
          : undefined;
      },
    ];
    yield filter('isNull', '', (row) => !cellOf(row).place);
    yield filter('isNotNull', '', (row) => Boolean(cellOf(row).place));

    for (const [operator, matches] of readable.length > 0 && !isBinary ? Object.entries(MATCHES) : []) {
      const piece = pieceOf(random.pick(readable).text, operator);
      yield filter(operator, piece, (row) => matches(cellOf(row).text, piece));
    }

    for (const { text } of random.shuffled(readable).slice(0, 2)) {
      const find = pieceOf(text);
      const holds = (row) => row.cells.some((cell) => MATCHES.contains(cell.text, find));
      yield [
        `Find ${brief(find)}, from ${title}`,
        async () => differences(await grid.ids({ find }), holds, (row) => row.cells),
      ];
    }

    for (const row of random.shuffled(rows.filter((row) => !cellOf(row).isLong)).slice(0, 3)) {
      const { shown, tip } = cellOf(row);
      const twins = rows.filter((other) => cellOf(other).shown === shown && cellOf(other).tip === tip);
      yield [
        `${title}: Filter by this value, ${brief(shown)}`,
        async () => {
          const ids = await grid.filterByValue(row.position, ordinal);
          if (!ids.includes(row.id)) return 'misses its own row';
          return twins.every(({ id }) => ids.includes(id)) ? undefined : 'misses a row that looks the same';
        },
      ];
    }

    for (const descending of [false, true]) {
      yield [
        `${title} sorted ${descending ? 'descending' : 'ascending'}`,
        async () => {
          const ids = await grid.ids({ sort: [{ ordinal, descending }] });
          const lost = differences(ids, () => true, quote);
          if (lost) return lost;
          const cells = ids.map((id) => cellOf(byId.get(id)));
          const disorder = firstDisorder(
            cells.map(({ place }) => place),
            descending,
          );
          return Array.isArray(disorder) ? disorder.map((at) => brief(cells[at].shown)).join(' before ') : disorder;
        },
      ];
    }

    const last = random.pick([rows.length, 1 + random.below(12)]);
    const cells = filled.filter(({ id }) => id <= last).map(cellOf);
    const total = (name, isRight) => [
      `${name} of ${title} in rows 1 to ${last}`,
      async () => {
        await grid.ids({ filters: [grid.typed(0, 'atMost', String(last))] });
        const answer = await grid.total(ordinal, name);
        return isRight(answer)
          ? undefined
          : `is ${brief(answer)} of ${cells.slice(0, 12).map(({ shown }) => brief(shown))}`;
      },
    ];
    yield total('count', (answer) => answer.replaceAll(',', '') === String(cells.length));

    for (const [name, way] of isBinary || cells.some(({ isLong }) => isLong)
      ? []
      : [
          ['minimum', -1],
          ['maximum', 1],
        ]) {
      const isExtreme = ({ place }) => cells.every((other) => comparePlaces(other.place, place) !== way);
      const isAnswer = (cell, answer) =>
        cell.shown.trimEnd() === answer.trimEnd() && (cell.place.group === 'stray' || isExtreme(cell));
      yield total(name, (answer) =>
        cells.length === 0 ? answer === '' : cells.some((cell) => isAnswer(cell, answer)),
      );
    }

    const own = cells.filter(({ shown, place }) => place.group === 'own' || shown === 'NaN');
    if (kind.isSummed && own.length > 0) {
      // A format rounds the total, and not each amount in it.
      const amounts = own.map(({ shown, tip }) => tip ?? shown);
      yield total('sum', (answer) => isTotalOf(answer, amounts, { places, digits }));
      yield total('average', (answer) =>
        isTotalOf(answer, amounts, { count: own.length, places: places ?? AVERAGE_PLACES, digits }),
      );
    }
  }
}
