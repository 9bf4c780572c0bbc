import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startNode } from '../support/cli.ts';
import { PROJECT_ROOT, temporaryFolder } from '../support/folders.ts';

function start(PORT) {
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
  return startNode(['--import', tsx, join(PROJECT_ROOT, 'scripts/start.ts')], {
    cwd: temporaryFolder(),
    env: { PORT },
  });
}

/** Holds a port until the test ends. If something else holds it already, that serves as well. */
async function occupy(port) {
  const holder = createServer().listen(port, '127.0.0.1');
  onTestFinished(() => void holder.close());
  await once(holder, 'listening').catch(() => {});
  return holder.address()?.port;
}

describe('npm start', () => {
  it('serves the sample district on a later port when 8080 is taken', async () => {
    await occupy(8080);
    const [, url, port] = await start('').waitFor('stdout', /Viewer +(http:\/\/127\.0\.0\.1:(\d+))\//);
    expect(Number(port)).toBeGreaterThan(8080);
    expect(await (await fetch(`${url}/cities`)).json()).toMatchObject({ cities: [{ name: 'sample' }] });
    expect((await (await fetch(`${url}/cities/sample`)).json()).series).toMatchObject([{ generated: true }]);
  });

  it('takes no other port than PORT', async () => {
    const port = await occupy(0);
    const { code, stderr } = await start(String(port)).finished;
    expect(code).toBe(1);
    expect(stderr).toContain(`127.0.0.1:${port}: the port is in use`);
  });
});
