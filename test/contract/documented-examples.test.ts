import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { createSample } from '../../main/features/sample/create-sample';
import { projectFolder, scratchFolder } from '../support/files';

const page = readFileSync(join(projectFolder, 'docs/data-layer.md'), 'utf8').replaceAll('\r\n', '\n');
const examples = [...page.matchAll(/```js\n([^`]*(?:`[^`]+)*?)```\n\n```text\n([^`]*)```/g)].map((match) => ({
  heading: page
    .slice(0, match.index)
    .match(/^#+ .*/gm)
    .at(-1),
  program: match[1],
  output: match[2],
}));

const sample = join(scratchFolder(), 'shop.db');
await createSample(sample);

test('every example in docs/data-layer.md states its output', () => {
  expect(examples).toHaveLength(page.match(/^```js$/gm).length);
});

test.each(examples)('the example under $heading prints what the page says', async ({ program, output }) => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(projectFolder, join(folder, 'node_modules/rowglass'), 'junction');
  copyFileSync(sample, join(folder, 'shop.db'));
  writeFileSync(join(folder, 'example.mjs'), program);
  const env = { ...process.env, FORCE_COLOR: '0' };
  const { stdout } = await promisify(execFile)(process.execPath, ['example.mjs'], { cwd: folder, env });
  expect(stdout).toBe(output);
});
