import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { regionOf } from '../../shared/values/locale-region';
import { backEnd } from '../support/back-end';
import { copyOfRealData, hasRealData, noRealData, projectFolder, scratchFolder } from '../support/files';
import { computed, shop, tableNamed, viewFile } from './shop';

const home = scratchFolder();
const database = shop();
const table = tableNamed('sales');

function view(args, target = database) {
  const program = [join(projectFolder, 'dist/rowglass.js'), 'view', target];
  const env = { ...process.env, ROWGLASS_HOME: home };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...program, ...args], { encoding: 'utf8', env });
  return { status, stdout: stdout.replaceAll('\r\n', '\n'), stderr };
}

const csv = (content, ...flags) => view([viewFile(content), '--format', 'csv', ...flags]);
const onlyId = { columns: ['person', 'price', 'units', 'note'].map((name) => ({ name, hidden: true })) };

test('a saved view gives its shown columns, in order and under their titles', async () => {
  const { open, call } = backEnd({ home });
  const put = {
    version: 1,
    name: 'Large sales',
    table,
    filters: [{ column: 'price', operator: 'greater', value: 1 }],
    sort: [{ column: 'person', label: true }],
    looks: {
      order: ['note', 'person'],
      columns: [
        { name: 'id', frozen: true, title: 'No.' },
        { name: 'price', hidden: true },
        { name: 'units', hidden: true },
      ],
    },
    choices: { computed: [computed('next', 'id + 1')] },
  };
  await call('views.change', { database: (await open(database)).handle, put });
  expect(view(['large SALES', '--format', 'csv', '--names'])).toEqual({
    status: 0,
    stdout: 'No.,note,person,person name,next\n3,third,2,Abe,4\n1,first,1,Zed,2\n2,second,1,Zed,3\n',
    stderr: '',
  });
  const out = join(scratchFolder(), 'rows.sql');
  expect(view(['Large sales', '--out', out]).stderr).toBe(`3 rows written to ${out}.\n`);
  expect(readFileSync(out, 'utf8')).toContain('("id", "note", "person"');
  expect(view(['Small sales'])).toMatchObject({ status: 1, stderr: expect.stringContaining('are: Large sales.') });
});

test('a filter keeps every digit, and Find looks in the names of parents', () => {
  const filters = [{ column: 'units', operator: 'equals', value: { integer: '9007199254740993' } }];
  expect(csv({ table, filters, looks: onlyId }).stdout).toBe('id\n3\n');
  expect(csv({ table, find: 'mia', looks: onlyId }).stdout).toBe('id\n4\n');
});

test('Find goes by the numbers as they were shown where the view was saved', () => {
  const found = csv({ table, find: '10,50', looks: { columns: onlyId.columns.slice(2) }, region: regionOf('de-DE') });
  expect(found.stdout).toBe('id,person,price\n1,1,10.5\n');
});

test('a missing column is named and left out, and a missing filter is a failure', () => {
  const looks = { columns: [...onlyId.columns, { name: 'colour', width: 90 }] };
  const product = { name: 'worth', formula: { kind: 'product', factors: ['price', 'size'] }, valueType: 'decimal' };
  const opened = csv({ table, looks, sort: [{ column: 'worth' }], choices: { computed: [product] } });
  expect(opened).toMatchObject({ status: 0, stdout: 'id\n1\n2\n3\n4\n' });
  expect(opened.stderr).toContain('size, worth, colour');

  const out = join(scratchFolder(), 'rows.csv');
  const gone = { column: 'weight', operator: 'isNull', value: null };
  const children = { child: tableNamed('parts'), childColumns: ['sale'], parentColumns: ['id'], filters: [gone] };
  const filters = [{ operator: 'any', filters: [gone, { operator: 'has', ...children }] }];
  const refused = csv({ table, filters }, '--out', out);
  expect([refused.status, existsSync(out)]).toEqual([1, false]);
  expect(refused.stderr).toContain('filtered by parts.weight, weight');
  expect(csv({ table: tableNamed('stock') }).stderr).toContain('shows stock, which');
});

test('the SQL of a file is printed, needs a flag, and cannot write', () => {
  const doubled = { table, looks: onlyId, find: 'first', choices: { computed: [computed('twice', 'units * 2')] } };
  const refused = csv(doubled);
  expect(refused).toMatchObject({ status: 1, stdout: '' });
  expect(refused.stderr).toMatch(/^sales\.twice = units \* 2\n.*--run-sql/);
  expect(csv(doubled, '--run-sql').stdout).toBe('id,twice\n1,4\n');
  const deleting = csv({ sql: 'DELETE FROM parts' }, '--run-sql');
  expect(deleting).toMatchObject({ status: 1, stderr: expect.stringMatching(/read-?only/i) });
  const counting = { sql: 'SELECT count(*) AS n FROM parts WHERE part = :part' };
  expect(csv(counting, '--run-sql', '--param', 'part=bolt').stdout).toBe('n\n2\n');
});

test('Northwind has 23 orders of 1997 to Germany or France with freight over 100', ({ skip }) => {
  skip(!hasRealData, noRealData);
  const manual = readFileSync(join(projectFolder, 'docs/views.md'), 'utf8');
  const file = viewFile(/```json\n(.*?)```/s.exec(manual)[1]);
  const rows = JSON.parse(view([file, '--format', 'json'], copyOfRealData('northwind.db')).stdout);
  expect(rows).toHaveLength(23);
  expect(Object.keys(rows[0])).not.toContain('ShipRegion');
});
