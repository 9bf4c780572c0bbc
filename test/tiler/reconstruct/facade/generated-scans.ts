// Generated laser scans of walls, made by casting rays from the street past trees and vans.
import { Random } from '../../../../tiler/generate/random.ts';
import type { Box } from '../../../../tiler/reconstruct/facade/box.ts';

type Point = [x: number, y: number, z: number];
/** The share of its way to the wall at which a ray is stopped. */
type Obstacle = (from: Point, to: Point) => number | undefined;

export interface ScanSettings {
  /** The share of the wall that trees and vans hide. */
  hidden: number;
  glass: 'lost' | 'recessed';
  scanner: 'tripod' | 'driven';
  /** Whether the obstacles were cut from the cloud. */
  cleaned: boolean;
  /** Metres. */
  noise: number;
  recess: number;
  /** Rays a square metre. */
  density: number;
  /** Whether a balcony, 0.9 m deep, runs along the second floor. */
  balcony: boolean;
}

/** Boxes are in metres from the wall's top left. */
export function generatedWall(random: Random) {
  const [floors, bays] = [random.integer(3, 6), random.integer(4, 9)];
  const [pitch, groundHeight] = [random.between(2.9, 3.6), random.between(3.4, 4.4)];
  const [bay, windowWidth, windowHeight] = [random.between(2.3, 3.2), random.between(0.9, 1.4), random.between(1.4, 2)];
  const rhythm = random.pick(['even', 'symmetric', 'uneven'] as const);
  const drawn = Array.from({ length: bays }, () => (rhythm === 'even' ? 1 : random.between(0.85, 1.3)));
  const shares = drawn.map((share, i) => (rhythm === 'symmetric' ? drawn[Math.min(i, bays - 1 - i)] : share));
  const margin = random.between(0.2, 0.9);
  const edges = [margin];
  for (const [i, share] of shares.entries()) edges.push(edges[i] + share * bay);
  const [width, height] = [edges[bays] + margin, groundHeight + (floors - 1) * pitch + random.between(0.2, 0.8)];
  const [entrance, hasShops, hasAttic] = [random.integer(0, bays - 1), random.chance(0.3), random.chance(0.3)];
  const [windows, others]: Box[][] = [[], []];
  for (let floor = 0; floor < floors; floor++) {
    for (const [i, share] of shares.entries()) {
      const opening = (wide: number, sill: number, high: number): Box => {
        const foot = (floor ? groundHeight + (floor - 1) * pitch : 0) + sill;
        return { x: (edges[i] + edges[i + 1] - wide) / 2, y: height - foot - high, width: wide, height: high };
      };
      const high = hasAttic && floor === floors - 1 ? 0.75 * windowHeight : windowHeight;
      if (!floor && i === entrance) others.push(opening(1.3, 0, 2.6));
      else if (!floor && hasShops) others.push(opening(share * bay - 0.6, 0.2, 2.7));
      else if (!random.chance(0.02))
        windows.push(opening(windowWidth * (share > 1.2 ? 1.25 : 1), floor ? 0.8 : 1.2, high));
    }
  }
  return { width, height, windows, others, secondFloor: groundHeight + pitch };
}

/** Points are in projected metres, z up, with the wall turned any way. */
export function generatedScan(seed: number, given: Partial<ScanSettings> = {}) {
  const random = new Random(seed);
  const wall = generatedWall(random);
  const { width, height } = wall;
  const settings: ScanSettings = {
    hidden: 0.2,
    glass: random.pick(['lost', 'recessed'] as const),
    scanner: random.pick(['tripod', 'driven'] as const),
    cleaned: random.chance(0.25),
    noise: random.between(0.005, 0.03),
    recess: random.between(0.12, 0.3),
    density: random.between(80, 250),
    balcony: false,
    ...given,
  };
  const stand: Point = [random.between(0.3, 0.7) * width, random.between(1.6, 2.6), random.between(11, 20)];
  const scannerFor = ([x]: Point): Point => (settings.scanner === 'driven' ? [x, stand[1], stand[2]] : stand);
  const obstacles: Obstacle[] = [];
  const stopOf = (to: Point) => Math.min(...obstacles.map((obstacle) => obstacle(scannerFor(to), to) ?? 1), 1);
  const target = (): Point => [random.between(0, width), random.between(0, height), 0];
  const probes = Array.from({ length: 1500 }, target);
  let hidden = 0;
  while (hidden < settings.hidden) {
    obstacles.push(random.chance(0.4) ? van(random, width) : tree(random, width, height));
    const share = probes.filter((to) => stopOf(to) < 1).length / probes.length;
    if (share > settings.hidden + 0.02) obstacles.pop();
    else hidden = share;
  }

  const openings = [...wall.windows, ...wall.others];
  const openingAt = ([x, y]: Point) =>
    openings.find((box) => x > box.x && x < box.x + box.width && height - y > box.y && height - y < box.y + box.height);
  const points: Point[] = [];
  for (let ray = 0; ray < settings.density * width * height; ray++) {
    const to = target();
    const from = scannerFor(to);
    // Rays spread with the distance.
    if (!random.chance((from[2] / Math.hypot(to[0] - from[0], to[1] - from[1], from[2])) ** 2)) continue;
    const at = (share: number) => from.map((start, axis) => start + share * (to[axis] - start)) as Point;
    const atDepth = (depth: number) => at(1 + depth / from[2]);
    const [stop, opening, rail] = [stopOf(to), openingAt(to), atDepth(-0.9)];
    if (stop < 1) {
      if (!settings.cleaned) points.push(at(stop));
    } else if (settings.balcony && Math.abs(rail[1] - wall.secondFloor - 0.5) < 0.5 && random.chance(0.4))
      points.push(rail);
    else if (!opening) points.push(to);
    else {
      const reveal = [0.2, 0.4, 0.6, 0.8, 1]
        .map((share) => atDepth(share * settings.recess))
        .find((point) => openingAt(point) !== opening);
      if (reveal || settings.glass === 'recessed' || random.chance(0.02))
        points.push(reveal ?? atDepth(settings.recess));
    }
  }
  for (let i = 0; i < 30 * width * 6; i++) points.push([random.between(-2, width + 2), 0, random.between(0, 6)]);

  const bearing = random.between(0, 2 * Math.PI);
  const [cos, sin] = [Math.cos(bearing), Math.sin(bearing)];
  const shaken = (value: number) =>
    value + random.within(settings.noise) + random.within(settings.noise) + random.within(settings.noise);
  const placed = points.map(
    ([x, y, z]) => [591_000 + x * cos + z * sin, 5_762_000 + x * sin - z * cos, 12 + y].map(shaken) as Point,
  );
  return { ...wall, settings, hidden, points: placed };
}

/** A crown that lets one ray in twenty through. */
function tree(random: Random, width: number, height: number): Obstacle {
  const radius = random.between(1.2, 2.6);
  const centre = [
    random.between(0, width),
    random.between(3.5, Math.max(0.5 * height, 5)),
    radius + random.between(1, 2.5),
  ];
  return (from, to) => {
    const [way, offset] = [to, centre].map((point) => point.map((value, axis) => value - from[axis]));
    const length = Math.hypot(...way);
    const along = (way[0] * offset[0] + way[1] * offset[1] + way[2] * offset[2]) / length;
    const half = Math.sqrt(radius ** 2 - Math.hypot(...offset) ** 2 + along ** 2);
    return half > 0 && random.chance(0.95) ? (along - half * random.between(0, 1)) / length : undefined;
  };
}

function van(random: Random, width: number): Obstacle {
  const [middle, length, top, distance] = [
    random.between(0, width),
    random.between(4.5, 7),
    random.between(2, 2.9),
    random.between(3, 5),
  ];
  return (from, to) => {
    const share = 1 - distance / from[2];
    const [x, y] = [0, 1].map((axis) => from[axis] + share * (to[axis] - from[axis]));
    return Math.abs(x - middle) < length / 2 && y > 0.3 && y < top ? share : undefined;
  };
}

export function plyOf(points: Point[]) {
  const properties = ['x', 'y', 'z'].map((name) => `property double ${name}\n`).join('');
  const header = `ply\nformat binary_little_endian 1.0\nelement vertex ${points.length}\n${properties}end_header\n`;
  return Buffer.concat([Buffer.from(header), Buffer.from(Float64Array.from(points.flat()).buffer)]);
}
