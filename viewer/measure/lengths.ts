import { Cartesian3 } from 'cesium';
import type { Figure } from '../scene/overlay.ts';
import { type Place, pointOf } from '../scene/places.ts';
import { formatLength } from '../ui/units.ts';

/** A line with the length of each leg written on it. */
export function figureOf(line: Place[]): Figure {
  const points = line.map(pointOf);
  const labels = points.slice(1).map((to, i) => ({
    at: Cartesian3.midpoint(points[i], to, new Cartesian3()),
    text: formatLength(Cartesian3.distance(points[i], to)),
  }));
  return { points, labels };
}

export function readingsOf(line: Place[]): [name: string, value: string][] {
  const [start, end] = [line[0], line[line.length - 1]];
  const level = lengthOf(line.map(([lon, lat]) => [lon, lat, start[2]]));
  const rise = end[2] - start[2];
  if (level < 0.005) return [['Height', formatLength(Math.abs(rise))]];
  return [
    ['Distance', formatLength(lengthOf(line))],
    ['On the level', formatLength(level)],
    [rise < 0 ? 'Fall' : 'Rise', formatLength(Math.abs(rise))],
  ];
}

function lengthOf(line: Place[]): number {
  return line.slice(1).reduce((sum, to, i) => sum + Cartesian3.distance(pointOf(line[i]), pointOf(to)), 0);
}
