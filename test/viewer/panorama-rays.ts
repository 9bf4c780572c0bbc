// A ray caster over the tiles that a server sends, which shares no code with the panorama.
import { Matrix3, Triangle, Vector3 } from 'three';
import { eastNorthUp, toEarthCentred } from '../../tiler/geo/ellipsoid.ts';
import { decodeCorners } from '../support/glb.ts';

/** The corners of the finest tiles, Earth-centred. */
export async function finestCorners(url: string, tile?, shift = new Vector3()) {
  tile ??= (await (await fetch(url)).json()).root;
  const origin = new Vector3().fromArray(tile.transform ?? [0, 0, 0], tile.transform ? 12 : 0).add(shift);
  if (tile.children) return (await Promise.all(tile.children.map((child) => finestCorners(url, child, origin)))).flat();
  const content = new URL(tile.content.uri, url).href;
  if (content.endsWith('.json')) return finestCorners(content, undefined, origin);
  const corners = await decodeCorners(new Uint8Array(await (await fetch(content)).arrayBuffer()));
  return corners.map(({ position }) => new Vector3(...position).add(origin));
}

/** Tells which plane of a building is seen in a direction, if any, from 1.7 m above level ground. */
export async function rayCaster(tilesetUrl: string, lon: number, lat: number, groundHeight: number) {
  const eye = new Vector3(...toEarthCentred(lon, lat, groundHeight + 1.7));
  const toLocal = new Matrix3(...eastNorthUp(lon, lat).flat());
  const corners = (await finestCorners(tilesetUrl)).map((corner) => corner.sub(eye).applyMatrix3(toLocal));
  const faces = [];
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b, c] = corners.slice(i, i + 3);
    const normal = new Triangle(a, b, c).getNormal(new Vector3());
    const offset = normal.dot(a);
    const same = faces.find((face) => face.normal.dot(normal) > 0.99 && Math.abs(face.offset - offset) < 0.2);
    const sides = [b.clone().cross(a), c.clone().cross(b), a.clone().cross(c)];
    if (offset < 0) faces.push({ normal, offset, sides, plane: same?.plane ?? i + 1 });
  }
  return (azimuth: number, rise: number): number => {
    const ray = new Vector3(Math.sin(azimuth), Math.cos(azimuth), rise);
    let [nearest, seen] = [rise < 0 ? -1.7 / rise : Number.POSITIVE_INFINITY, 0];
    for (const { normal, offset, sides, plane } of faces) {
      if (sides[0].dot(ray) < 0 || sides[1].dot(ray) < 0 || sides[2].dot(ray) < 0) continue;
      if (offset / normal.dot(ray) < nearest) [nearest, seen] = [offset / normal.dot(ray), plane];
    }
    return seen;
  };
}

/**
 * For each row or column that crosses an edge of the reference squarely, how many pixels away the picture has that edge.
 * It is infinite where the picture shows none. `seenAt` takes pixels from the upper left corner.
 */
export function edgeErrors({ data, info: { width, height, channels } }, seenAt: (x: number, y: number) => number) {
  const seen = Int32Array.from({ length: width * height }, (_, i) =>
    seenAt((i % width) + 0.5, Math.floor(i / width) + 0.5),
  );
  const colourAt = (i: number) => new Vector3().fromArray(data, i * channels);
  const errors: number[] = [];
  for (const [along, across] of [
    [1, width],
    [width, 1],
  ]) {
    for (let i = 4 * width; i < seen.length - 4 * width; i++) {
      const [x, y] = [i % width, Math.floor(i / width)];
      if (seen[i] === seen[i + along] || x < 4 || x >= width - 4) continue;
      const isPlain = (from: number, steps: number[]) =>
        steps.every((step) => [-across, 0, across].every((side) => seen[i + step * along + side] === seen[from]));
      if (!isPlain(i, [-3, -2, -1]) || !isPlain(i + along, [2, 3, 4])) continue;

      const parts = Array.from({ length: 6 * 16 }, (_, k) => (k + 0.5) / 16 - 2.5);
      const at = (part: number) => (along === 1 ? seenAt(x + 0.5 + part, y + 0.5) : seenAt(x + 0.5, y + 0.5 + part));
      const planes = parts.map(at);
      // The edge is found from a blend of two colours, so a sliver of a third plane would mislead.
      if (new Set(planes).size > 2) continue;
      const expected = planes.filter((plane) => plane === seen[i]).length / 16;
      const [first, last] = [colourAt(i - 2 * along), colourAt(i + 3 * along)];
      const contrast = first.sub(last);
      const shares = [-2, -1, 0, 1, 2, 3].map((step) =>
        colourAt(i + step * along)
          .sub(last)
          .dot(contrast),
      );
      const found = shares.reduce((sum, share) => sum + share) / contrast.lengthSq();
      errors.push(contrast.length() < 20 ? Number.POSITIVE_INFINITY : Math.abs(found - expected));
    }
  }
  return errors;
}
