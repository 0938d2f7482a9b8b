import { writeFileSync } from 'node:fs';
import { copyOfRealData, hasRealData, noRealData } from '../../support/files';
import { expect, test } from '../../support/window';
import { startWalk } from './walk';

const FIRST_SEED = Number(process.env.ROWGLASS_TEST_SEED ?? 10248);
const WALKS = Number(process.env.ROWGLASS_TEST_WALKS ?? 1);
const STEPS = Number(process.env.ROWGLASS_TEST_STEPS ?? 60);

const DATABASES = { sample: () => undefined, Northwind: () => copyOfRealData('northwind.db') };

for (let seed = FIRST_SEED; seed < FIRST_SEED + WALKS; seed++)
  for (const [name, original] of Object.entries(DATABASES))
    test(`a random walk on ${name} meets no fault, seed ${seed}`, async ({ page, start }, info) => {
      test.skip(name !== 'sample' && !hasRealData, noRealData);
      test.setTimeout(info.timeout + STEPS * 3000);
      const { walk } = await startWalk(page, start, original());
      const { faults, steps } = await walk(name === 'sample' ? seed : -seed, STEPS);
      writeFileSync(info.outputPath('steps.txt'), steps.join('\n'));
      const repeat = `ROWGLASS_TEST_SEED=${seed} ROWGLASS_TEST_STEPS=${steps.length} npx playwright test -g "walk on ${name}"`;
      expect(faults, [...steps, `To repeat: ${repeat}`].join('\n')).toEqual([]);
    });
