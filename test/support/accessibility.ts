import AxeBuilder from '@axe-core/playwright';

/** What axe rates as serious or critical, in the whole page as it stands. */
export async function seriousFaults(page) {
  // The page has no frames, and the usual mode opens a second page to join their results.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
}
