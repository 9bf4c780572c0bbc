import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isAmongTokens } from '../../../src/server/access/tokens.ts';
import { type Access, createApp } from '../../../src/server/app.ts';
import { buildingOf, memoryCity } from './memory-city.ts';

const [READ, OTHER_READ, WRITE] = ['read+token/0123456789==', 'another-read-token', 'write-token-0123456789'];
const SITE = 'https://maps.example.org';
const TILE = '/cities/delft/tiles/0a1b.glb';
const bearer = (token: string) => ({ Authorization: `Bearer ${token}` });

function appWith(access: Access) {
  const viewer = { get: async (path: string) => (path.endsWith('.gz') ? gzipSync('viewer') : undefined) };
  const broken = { get: () => Promise.reject(new Error('broken')) };
  const cities = { delft: memoryCity([buildingOf('a')]), broken };
  return createApp({ cities, viewer, access, metrics: () => 'up 1\n', onError() {} });
}

describe('a server with read tokens', () => {
  const app = appWith({ readTokens: [READ, OTHER_READ], writeToken: WRITE });
  const whole = async (response: Response) => [response.status, [...response.headers], await response.text()];

  it('gives one refusal at every route but its health and the viewer, whatever exists', async () => {
    const refusal = await whole(await app.request('/nowhere'));
    expect(refusal[0]).toBe(401);
    const routes = app.routes.filter(({ method }) => method === 'GET').map(({ path }) => path);
    const open = [];
    for (const route of new Set(routes)) {
      const path = route.replace(':city', 'delft').replace(/:\w+(\{.*?\})?/g, 'a');
      const answer = await whole(await app.request(path, { headers: { 'If-None-Match': '*' } }));
      if (answer[0] === 401) expect(answer).toEqual(refusal);
      else open.push(path);
    }
    expect(open.sort()).toEqual(['/', '/assets/a', '/editor', '/health']);
    expect(await whole(await app.request('/cities/gouda', { method: 'POST' }))).toEqual(refusal);
  });

  it.each([
    [200, '', bearer(READ)],
    [200, '', { Authorization: `bearer ${OTHER_READ}` }],
    [200, '', bearer(WRITE)],
    [200, `?access_token=${encodeURIComponent(READ)}`, {}],
    [200, `?access_token=${READ}`, {}],
    [401, '', bearer(READ.slice(0, -1))],
    [401, '', bearer(READ + READ)],
    [401, '', { Authorization: READ }],
    [401, '?access_token=', {}],
  ])('answers %i to %j with %j', async (status, query, headers) => {
    expect((await app.request(TILE + query, { headers })).status).toBe(status);
  });

  it.each([
    [200, TILE, {}, 'private, max-age=31536000, immutable'],
    [200, '/cities/delft', {}, 'private, no-cache'],
    [304, TILE, { 'If-None-Match': '*' }, 'private, max-age=31536000, immutable'],
    [200, '/metrics', {}, 'private, no-store'],
    [401, TILE, bearer('wrong'), 'private, no-store'],
    [404, '/cities/delft/buildings/b', {}, 'private, no-store'],
    [404, '/nowhere', {}, 'private, no-store'],
    [500, '/cities/broken', {}, 'private, no-store'],
  ])('keeps the %i for %s out of shared caches', async (status, path, fields, caching) => {
    const response = await app.request(path, { headers: { ...bearer(READ), ...fields } });
    expect([response.status, response.headers.get('cache-control')]).toEqual([status, caching]);
    expect(response.headers.get('vary')).toContain('Authorization');
  });

  it('answers a preflight without a token, alike for any city', async () => {
    const preflight = async (city) => whole(await app.request(`/cities/${city}`, { method: 'OPTIONS' }));
    expect((await preflight('delft'))[0]).toBe(204);
    expect(await preflight('gouda')).toEqual(await preflight('delft'));
  });
});

describe('a server with a list of origins', () => {
  const app = appWith({ origins: ['HTTPS://Maps.Example.org:443/', 'capacitor://localhost'] });

  it.each([
    [{ Origin: SITE }, 200, SITE],
    [{ Origin: 'capacitor://localhost' }, 200, 'capacitor://localhost'],
    [{}, 200, null],
    [{ Origin: 'http://localhost' }, 200, null],
    [{ Origin: 'https://proxy.example.org', 'Sec-Fetch-Site': 'same-origin' }, 200, null],
    [{ Origin: `${SITE}.example.com` }, 403, null],
    [{ Origin: 'http://maps.example.org' }, 403, null],
    [{ Origin: 'null' }, 403, null],
  ])('answers %j with %i', async (headers, status, allowed) => {
    const response = await app.request(TILE, { headers });
    expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([status, allowed]);
    expect(response.headers.get('cache-control')).toMatch(/^private, /);
    expect(response.headers.get('vary')).toContain('Origin');
  });
});

describe('access', () => {
  it.each([
    [{ writeToken: '' }, 'access.writeToken: a token needs from 16'],
    [{ readTokens: [READ, 'secret'] }, 'access.readTokens: a token needs from 16'],
    [{ readTokens: [] }, 'holds no token'],
    [{ writeToken: 'secret with spaces in it' }, 'may hold only'],
    [{ writeToken: READ, readTokens: [READ] }, 'every reader could write'],
    [{ readToken: READ }, 'access.readToken: no such option'],
    [{ origins: ['maps.example.org'] }, 'is not an origin'],
    [{ origins: [`${SITE}/page`] }, 'is not an origin'],
    [{ origins: ['https://*.example.org'] }, 'is not an origin'],
  ])('refuses %j, and repeats no token', (access, words) => {
    expect(() => appWith(access)).toThrow(words);
    expect(() => appWith(access)).not.toThrow(/secret|0123/);
  });

  it('compares tokens as equality does', () => {
    const text = fc.string({ unit: fc.constantFrom('a', 'b', '\0'), maxLength: 4 });
    const agrees = fc.property(text, fc.array(text), (offered, tokens) => {
      expect(isAmongTokens(offered, tokens)).toBe(tokens.includes(offered));
    });
    fc.assert(agrees, { seed: 1, numRuns: 1000 });
  });
});
