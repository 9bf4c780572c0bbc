import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import * as library from '../../src/index.ts';
import { SAMPLE_PATH, temporaryFolder } from '../support/folders.ts';

describe('the library', () => {
  it('exports the names that it promises, and no others', () => {
    const names = [
      'CityloomError',
      'addSeries',
      'attachFacade',
      'build',
      'createApp',
      'detachFacade',
      'exportCity',
      'generateCity',
      'listSeries',
      'listWalls',
      'openCity',
      'publishCity',
      'readBuilding',
      'readManifest',
      'readSeries',
      'reconstructFacades',
      'reconstructMotion',
      'reconstructRoofs',
      'removeSeries',
      'serve',
      'updateCity',
    ];
    expect(Object.keys(library).sort()).toEqual(names);
  });

  it('makes an app that serves a built city and the viewer', async () => {
    const output = join(temporaryFolder(), 'sample.db');
    await library.build({ inputs: [SAMPLE_PATH], output, jobs: 1 });
    const city = library.openCity(output);
    onTestFinished(() => city.close());
    const app = library.createApp({ cities: { sample: city } });
    expect(await (await app.request('/cities/sample/buildings/b1')).json()).toMatchObject({
      attributes: { use: 'church' },
    });
    expect((await app.request('/')).headers.get('Content-Type')).toContain('text/html');
  });
});
