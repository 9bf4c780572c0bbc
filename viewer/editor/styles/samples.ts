import { metresPerDegree } from '../../../tiler/geo/ellipsoid.ts';
import type { Building } from '../../../tiler/model/building.ts';

const METRES_PER_DEGREE = metresPerDegree(0);

/** Made-up lots to try a style on. Each says what it is, for the styles that ask. */
export const SAMPLE_LOTS = {
  'A house': lot('house', 8.5, rectangle(11, 8)),
  'A corner block': lot('apartments', 21, [0, 0, 26, 0, 26, 22, 14, 22, 14, 12, 0, 12]),
  'A tower': lot('office', 48, rectangle(22, 18)),
  'A warehouse': lot('warehouse', 8, rectangle(36, 20)),
};

function rectangle(width: number, depth: number): number[] {
  return [0, 0, width, 0, width, depth, 0, depth];
}

function lot(kind: string, height: number, metres: number[]): Building {
  const ring = metres.map((value, i) => value / METRES_PER_DEGREE[i % 2]);
  return {
    id: kind,
    attributes: { building: kind },
    parts: [{ kind: 'footprint', polygons: [[ring]], ground: 0, minHeight: 0, height, heightSource: 'given' }],
  };
}
