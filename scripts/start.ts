// `npm start`: generates a town, builds it in a style into the working folder's out/, gives it a series and serves it.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { run } from '../src/cli/program.ts';
import { generateCity } from '../tiler/generate/generate.ts';
import { addSeries } from '../tiler/series/add.ts';
import { generateEnergy } from './sample/energy.ts';

const BUILDINGS = 1200;
const FOOTPRINTS = 'out/sample.geojsonl';
const CITY = 'out/sample.db';
const [FIRST_PORT, LAST_PORT, ANY_PORT] = [8080, 8179, 0];

async function isFree(port: number): Promise<boolean> {
  const probe = createServer().listen(port, '127.0.0.1');
  try {
    await once(probe, 'listening');
  } catch {
    return false;
  }
  await once(probe.close(), 'close');
  return true;
}

async function firstFreePort(): Promise<number> {
  for (let port = FIRST_PORT; port <= LAST_PORT; port++) if (await isFree(port)) return port;
  return ANY_PORT;
}

/** A year in steps of six hours, which shows both the days and the seasons. */
async function addEnergy(): Promise<void> {
  const times = Array.from({ length: 365 * 4 }, (_, i) => Date.UTC(2025, 0, 1, 1 + 6 * i));
  const input = generateEnergy(generateCity({ buildings: BUILDINGS }), times);
  await addSeries({ city: CITY, input, name: 'energy', unit: 'kW', tolerance: 0.1, generated: true });
}

await run(['generate', '--buildings', String(BUILDINGS), '--output', FOOTPRINTS]);
console.log();
if (!process.exitCode) await run(['build', FOOTPRINTS, '--output', CITY, '--style', 'auto']);
if (!process.exitCode) {
  console.log('\nAdding a year of generated energy use.');
  await addEnergy();
  const port = process.env.PORT || String(await firstFreePort());
  console.log();
  await run(['serve', CITY, '--port', port, ...process.argv.slice(2)]);
}
