import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { buildTown, gridTown } from '../../../support/cities.ts';
import { faultOf, runCli } from '../../../support/cli.ts';

it('adds, replaces, lists and removes a series', async () => {
  const { output } = (await buildTown(gridTown(2), { jobs: 1 })).summary;
  const csv = join(dirname(output), 'meters.csv');
  writeFileSync(
    csv,
    'id,time,kWh\nhouse-0,2025-01-01 01:00,110\nshed,2025-01-01 00:00,1\nhouse-0,2025-01-01 00:00,10\n',
  );
  const add = (...flags) => runCli(['series', 'add', output, csv, '--name', 'energy', ...flags]);

  const summary = JSON.parse((await add('--tolerance', '1%', '--json')).stdout);
  expect(summary).toMatchObject({ series: 1, samples: 2, tolerance: 1, unknownIdCount: 1, unknownIds: ['shed'] });
  expect(summary.maxError).toBeLessThanOrEqual(1);
  const again = await add('--tolerance', '0.5', '--unit', 'kWh', '--generated', '--time-zone', 'Europe/Berlin');
  expect(again.stdout).toMatch(/^Replaced the series energy .*Unknown +1 id left out: shed/s);
  expect(faultOf(await add('--tolerance', 'fine'))).toContain('such as 1%');

  const line = 'energy (kWh, generated): 2 samples on 1 building, 2024-12-31 23:00 to 2025-01-01 00:00 UTC';
  expect((await runCli(['info', output])).stdout).toContain(line);
  expect((await runCli(['series', 'list', output])).stdout).toContain(line);
  expect((await runCli(['series', 'remove', output, 'energy'])).code).toBe(0);
  expect(JSON.parse((await runCli(['series', 'list', output, '--json'])).stdout)).toEqual({ series: [] });
});
