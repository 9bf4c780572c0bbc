import type { Polygon } from '../../../model/building.ts';
import { ascentOf, DEGREE, type Patch, pitchOf, remainder } from '../planes/plane.ts';
import type { Scatter } from '../planes/scatter.ts';
import type { Frontier } from '../planes/territory.ts';
import { splitFrontier } from '../recognise/topology.ts';

/** The points with `across` = `offset` and `along` between `from` and `to`, in axes turned by `angle`. */
export interface Line {
  angle: number;
  offset: number;
  from: number;
  to: number;
}

/** Metres by which a line goes on past its evidence, to meet the next. */
const OVERSHOOT = 1.5;
/** A step this near to a parallel line is on it. */
const SNAP = 0.15;
/** Square metres. */
const SMALL_AREA = 12;
const FREE_ANGLES = Array.from({ length: 36 }, (_, i) => 5 * i * DEGREE);
/** A step at an angle that nothing else in the building has needs this much more evidence. */
const FREE_HANDICAP = 1.5;

export function edgeLines(outline: Polygon): Line[] {
  const lines = outline.flatMap((ring) =>
    Array.from({ length: ring.length / 2 }, (_, i) => {
      const next = (2 * i + 2) % ring.length;
      const [x, y, toX, toY] = [ring[2 * i], ring[2 * i + 1], ring[next], ring[next + 1]];
      return lineAlong([x, y, toX, toY], Math.atan2(toY - y, toX - x), 0);
    }),
  );
  return lines.sort((a, b) => b.to - b.from - (a.to - a.from));
}

/** The directions of the longer walls, longest first, without those that are square to an earlier one. */
export function axesOf(walls: Line[]): number[] {
  const axes: number[] = [];
  for (const { angle, from, to } of walls) {
    const isNew = axes.every((axis) => Math.abs(remainder(angle - axis, Math.PI / 2)) > 2 * DEGREE);
    if (isNew && axes.length < 6 && (axes.length === 0 || to - from > 2)) axes.push(angle);
  }
  return axes;
}

/** Where the roof may fold or jump: the intersections of neighbouring planes, then lines along the other frontiers. */
export function roofLines(
  patches: Patch[],
  frontiers: Frontier[],
  walls: Line[],
  scatter: Scatter,
  step: number,
): Line[] {
  const axes = axesOf(walls);
  const creases: Line[] = [];
  const steps: Line[] = [];
  for (const { patches: pair, samples } of frontiers.toSorted((a, b) => b.samples.length - a.samples.length)) {
    const [first, second] = pair.map((index) => patches[index].plane);
    const [crease, rest] = splitFrontier(samples, first, second, step);
    if (crease.length >= 4) {
      const [a, b, c] = [first.a - second.a, first.b - second.b, first.c - second.c];
      creases.push({ ...lineAlong(crease, Math.atan2(-a, b), OVERSHOOT), offset: -c / Math.hypot(a, b) });
    }
    const ascents = [first, second].filter((plane) => pitchOf(plane) > 15 * DEGREE).map(ascentOf);
    const angles = [...axes, ...ascents].flatMap((angle) => [angle, angle + Math.PI / 2]);
    for (const run of straightRuns(rest, angles, step)) {
      const twin = [...walls, ...steps].find((line) => isAlong(line, run));
      steps.push(twin ? { ...lineAlong(run.samples, twin.angle, OVERSHOOT), offset: twin.offset } : run.line);
    }
  }
  for (const line of patches.flatMap((patch) => frameOf(patch, axes, scatter))) {
    const isKnown = (other: Line): boolean =>
      other.angle === line.angle &&
      Math.abs(other.offset - line.offset) < SNAP &&
      other.from < line.from + OVERSHOOT &&
      other.to > line.to - OVERSHOOT;
    if (!steps.some(isKnown)) steps.push(line);
  }
  return [...creases, ...steps];
}

/** The rectangle around a small patch, such as a dormer, whose sides are too short to show as runs. */
function frameOf({ members }: Patch, axes: number[], { points, density }: Scatter): Line[] {
  if (members.length > SMALL_AREA * density) return [];
  const places = members.flatMap((i) => [points[3 * i], points[3 * i + 1]]);
  const margin = 0.3 / Math.sqrt(density);
  const frames = axes.map((axis) => [axis, axis + Math.PI / 2].map((angle) => lineAlong(places, angle, margin)));
  const areaOf = ([a, b]: Line[]): number => (a.to - a.from) * (b.to - b.from);
  const [first, second] = frames.reduce((best, frame) => (areaOf(frame) < 0.85 * areaOf(best) ? frame : best));
  const sides = (line: Line, offsets: number[]): Line[] =>
    offsets.map((offset) => ({ angle: line.angle, offset, from: line.from - OVERSHOOT, to: line.to + OVERSHOOT }));
  return [...sides(first, [second.from, second.to]), ...sides(second, [-first.from, -first.to])];
}

interface Run {
  line: Line;
  samples: number[];
}

/** Takes the fullest narrow band out of the samples, again and again. */
function* straightRuns(samples: number[], angles: number[], step: number): Iterable<Run> {
  const width = 1.6 * step;
  for (let left = samples; left.length >= 4; ) {
    let best = { score: 0, angle: 0, start: 0 };
    for (const [n, angle] of [...angles, ...FREE_ANGLES].entries()) {
      const offsets = acrossOf(left, angle).sort((a, b) => a - b);
      for (let first = 0, end = 0; first < offsets.length; first++) {
        while (end < offsets.length && offsets[end] <= offsets[first] + width) end++;
        // Earlier angles win near ties, which keeps the steps of one roof parallel.
        const score = n < angles.length ? (end - first) * (1 - 0.02 * (n >> 1)) : (end - first - 2) / FREE_HANDICAP;
        if (score > best.score) best = { score, angle, start: offsets[first] };
      }
    }
    if (best.score < 1.5) return;
    const offsets = acrossOf(left, best.angle);
    const isIn = (i: number): boolean => offsets[i >> 1] >= best.start && offsets[i >> 1] <= best.start + width;
    const taken = left.filter((_, i) => isIn(i));
    yield { line: lineAlong(taken, best.angle, OVERSHOOT), samples: taken };
    left = left.filter((_, i) => !isIn(i));
  }
}

function isAlong(line: Line, run: Run): boolean {
  if (Math.abs(remainder(line.angle - run.line.angle, Math.PI)) > 5 * DEGREE) return false;
  const { offset, from, to } = lineAlong(run.samples, line.angle, 2 * OVERSHOOT);
  return Math.abs(offset - line.offset) < SNAP && from < line.to && to > line.from;
}

function acrossOf(samples: number[], angle: number): number[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const offsets: number[] = [];
  for (let i = 0; i < samples.length; i += 2) offsets.push(cos * samples[i + 1] - sin * samples[i]);
  return offsets;
}

function lineAlong(samples: number[], angle: number, overshoot: number): Line {
  const [across, along] = [acrossOf(samples, angle), acrossOf(samples, angle - Math.PI / 2)];
  return {
    angle,
    offset: across.reduce((sum, value) => sum + value) / across.length,
    from: along.reduce((a, b) => Math.min(a, b)) - overshoot,
    to: along.reduce((a, b) => Math.max(a, b)) + overshoot,
  };
}
