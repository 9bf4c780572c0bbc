import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { containsPoint } from '../../../../tiler/geometry/ring.ts';
import { marksOf, reconstructBuilding } from '../../../../tiler/reconstruct/roofs/building.ts';
import { featureLine } from '../../../../tiler/reconstruct/roofs/cityjson.ts';
import { MinCut } from '../../../../tiler/reconstruct/roofs/partition/min-cut.ts';
import { isSound } from '../../../../tiler/reconstruct/roofs/solid/measure.ts';
import type { LasPoint } from '../las/write.ts';
import { judge, rmsDistance } from './judge.ts';
import { GROUND, HOUSES, type House, mapRings, rectangle, scan, turned } from './scenes.ts';

const HEADER = '{"transform":{"scale":[0.001,0.001,0.001],"translate":[0,0,0]}}\n';
const ANGLE = 0.4;

function attempt(outline: number[][], points: LasPoint[], angle = ANGLE) {
  const cloud = {
    positions: Float64Array.from(points.flatMap(({ x, y, z }) => [x, y, z])),
    classes: Uint8Array.from(points, ({ kind = 0 }) => kind),
    pierced: Uint8Array.from(points, ({ echo = [1, 1] }) => Number(echo[0] < echo[1])),
  };
  const polygons = [mapRings(outline, (point) => turned(point, angle))];
  const source = { around: () => cloud, hasBuildingClass: cloud.classes.includes(6) };
  return reconstructBuilding('a', { box: [0, 0, 0, 0], origin: [0, 0], polygons }, source, 1);
}

function reconstruct(outline: number[][], points: LasPoint[], angle = ANGLE) {
  const made = attempt(outline, points, angle);
  if (typeof made === 'string') throw new Error(made);
  const [building] = judge(HEADER + featureLine('a', marksOf(made), made.models, [0, 0]));
  return { ...building, made, roofs: building.faces.filter(({ type }) => type === 'RoofSurface') };
}

/** Points of the true roof, and the true volume. */
function truthOf({ outline, height }: House) {
  const grid = Array.from({ length: 88 }, (_, i) => i / 4 - 10.875);
  const places = grid.flatMap((x) => grid.map((y) => [x, y])).filter(([x, y]) => containsPoint(outline, x, y));
  const points = places.map(([x, y]) => [...turned([x, y], ANGLE), GROUND + height(x, y)]);
  return { points, volume: points.reduce((sum, [, , z]) => sum + (z - GROUND) / 16, 0) };
}

const erased = (points: LasPoint[]) => points.map((point) => ({ ...point, kind: 0 }));

describe('generated roofs', () => {
  it.each([
    ['flat', 'flat', 1, 0],
    ['skillion', 'skillion', 1, 0],
    ['gabled', 'gabled', 2, 0],
    ['hipped', 'hipped', 4, 0],
    ['pyramidal', 'pyramidal', 4, 0],
    ['mansard', 'mansard', 4, 0],
    ['shedDormer', 'gabled', 3, 1],
    ['gabledDormer', 'gabled', 4, 1],
    ['annex', 'gabled', 3, 0],
    ['cross', 'gabled', 4, 0],
    ['courtyard', 'gabled', 8, 0],
    ['chequers', 'flat', 3, 0],
  ])('%s comes out %s, in %i faces with %i dormers', (name, type, faces, dormers) => {
    const house = HOUSES[name];
    const building = reconstruct(house.outline, scan(house, { angle: ANGLE }));
    const truth = truthOf(house);
    expect(building.attributes).toMatchObject({
      cityloom_roof_type: type,
      cityloom_dormers: dormers,
      cityloom_ground_height: expect.closeTo(GROUND - 0.03, 1),
    });
    expect([building.isClosed, building.roofs.length]).toEqual([true, faces]);
    expect(rmsDistance(building, truth.points)).toBeLessThan(0.04);
    expect(Math.abs(building.volume / truth.volume - 1)).toBeLessThan(0.02);
  });

  it('gives a gable a level ridge, equal pitches and one wall to a side', () => {
    const { roofs, faces } = reconstruct(HOUSES.gabled.outline, scan(HOUSES.gabled, { angle: ANGLE }));
    const heights = roofs[0].rings[0].map(([, , z]) => z).sort((a, b) => b - a);
    expect(heights[0]).toBe(heights[1]);
    expect(roofs[0].normal[2]).toBeCloseTo(roofs[1].normal[2], 3);
    expect(faces.filter(({ type }) => type === 'WallSurface')).toHaveLength(4);
  });

  it('tells a roof from the ground and a tree without classes', () => {
    const building = reconstruct(HOUSES.hipped.outline, erased(scan(HOUSES.hipped, { angle: ANGLE, hasTree: true })));
    expect([building.made.type, building.roofs.length]).toEqual(['hipped', 4]);
    expect(building.made.ground.height).toBeCloseTo(GROUND, 1);
    expect(rmsDistance(building, truthOf(HOUSES.hipped).points)).toBeLessThan(0.04);
  });

  it('marks the ground as guessed under a cloud of buildings alone', () => {
    const points = scan(HOUSES.flat, { angle: ANGLE, density: 4 }).filter(({ kind }) => kind === 6);
    const { attributes, volume } = reconstruct(HOUSES.flat.outline, points);
    expect([attributes.cityloom_ground_guessed, Math.round(volume / 112)]).toEqual([true, 3]);
  });

  it('does not continue a roof over a wing that the scan shows as ground', () => {
    const points = scan({ ...HOUSES.gabled, outline: [[-7, -4, 2, -4, 2, 4, -7, 4]] }, { angle: ANGLE });
    const building = reconstruct(HOUSES.gabled.outline, points);
    expect(building.made.type).toBe('gabled');
    expect(building.distanceTo([...turned([5, 0], ANGLE), GROUND + 2.5])).toBeCloseTo(2, 0);
  });

  it.each([1.5, 60])('finds a gable in %d points a square metre', (density) => {
    const building = reconstruct(HOUSES.gabled.outline, scan(HOUSES.gabled, { angle: ANGLE, density }));
    expect([building.made.type, building.roofs.length]).toEqual(['gabled', 2]);
  });

  it('states the error that an independent measure finds', () => {
    const points = [...scan(HOUSES.annex, { angle: ANGLE }), { x: 0, y: 0, z: GROUND + 15, kind: 6 }];
    const building = reconstruct(HOUSES.annex.outline, points);
    const own = points.filter(({ kind }) => kind === 6).map(({ x, y, z }) => [x, y, z]);
    expect(building.made.points).toBe(own.length);
    expect(building.made.error).toBeCloseTo(rmsDistance(building, own), 3);
  });

  it('makes a marked block of too few points, and nothing of bare ground', () => {
    const points = scan(HOUSES.flat, { angle: ANGLE, density: 0.08 });
    const block = reconstruct(HOUSES.flat.outline, points);
    expect(block.attributes).toMatchObject({ cityloom_lod: 1, cityloom_block_reason: 'too few points' });
    expect([block.isClosed, Math.round(block.volume / 112)]).toEqual([true, 7]);
    expect(attempt(HOUSES.flat.outline, erased(scan({ ...HOUSES.flat, height: () => 0 })))).toMatch(
      /no point in its footprint/,
    );
  });

  it.each([
    ['a hole that touches it', [rectangle(5, 5), [-5, 0, 0, -2, 0, 2]]],
    ['a crossing', [[-5, -5, 5, 5, 5, -5, -5, 5]]],
    ['a nearly straight corner', [[-5, -5, 5, -5, 5, 5, 4.9, 5, 4.9, 4.9, 3.6, 4.901, -5, 4.88]]],
  ])('closes an outline with %s', (_, outline) => {
    const building = reconstruct(outline, scan({ ...HOUSES.gabled, outline: [rectangle(5, 5)] }), 0);
    expect([building.isClosed, building.attributes.cityloom_lod]).toEqual([true, 2]);
  });
});

describe('any roof', () => {
  const between = (min: number, max: number) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((n) => n / 1000);
  const star = fc
    .array(between(2, 6), { minLength: 4, maxLength: 14 })
    .map((radii) => [radii.flatMap((radius, i) => turned([radius, 0], (2 * Math.PI * i) / radii.length))]);
  const piece = fc.record({
    x: between(-4, 4),
    y: between(-4, 4),
    z: between(6, 9),
    a: between(-0.5, 0.5),
    b: between(-0.5, 0.5),
  });

  it('is a closed solid of planar faces, however its planes jump and cross', () => {
    const isClosed = fc.property(star, fc.array(piece, { minLength: 1, maxLength: 7 }), (outline, pieces) => {
      const height = (x: number, y: number) => {
        const near = pieces.reduce((p, q) => (Math.hypot(p.x - x, p.y - y) < Math.hypot(q.x - x, q.y - y) ? p : q));
        return near.z + near.a * (x - near.x) + near.b * (y - near.y);
      };
      const building = reconstruct(outline, scan({ outline, height }), 0);
      expect(building.isClosed).toBe(true);
      expect(building.attributes.cityloom_block_reason).not.toBe('no closed roof');
      expect(building.warp).toBeLessThan(0.01);
    });
    fc.assert(isClosed, { seed: 1, numRuns: 40 });
  });

  it('is not sound with a face missing or turned, or inside out', () => {
    const [{ shell }] = reconstruct(HOUSES.gabled.outline, scan(HOUSES.gabled, { angle: ANGLE })).made.models;
    const turn = (face) => ({ ...face, rings: face.rings.map((ring) => ring.toReversed()) });
    const variants = [
      shell.faces,
      shell.faces.slice(1),
      shell.faces.with(0, turn(shell.faces[0])),
      shell.faces.map(turn),
    ];
    expect(variants.map((faces) => isSound({ ...shell, faces }))).toEqual([true, false, false, false]);
  });
});

it('a minimum cut costs no more than any other set of choices', () => {
  const costs = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 6, maxLength: 6 });
  const isLeast = fc.property(costs, fc.array(fc.tuple(fc.nat(5), fc.nat(5), fc.nat(9))), (own, conflicts) => {
    const cut = new MinCut(6);
    for (const [choice, cost] of own.entries()) cut.addCost(choice, cost);
    for (const conflict of conflicts) cut.addConflict(...conflict);
    const costOf = (set: number) =>
      own.reduce((sum, cost, i) => sum + cost * ((set >> i) & 1), 0) +
      conflicts.reduce((sum, [no, yes, cost]) => sum + cost * (~(set >> no) & (set >> yes) & 1), 0);
    const found = cut.solve().reduce((set, choice) => set | (1 << choice), 0);
    expect(costOf(found)).toBe(Math.min(...Array.from({ length: 64 }, (_, set) => costOf(set))));
  });
  fc.assert(isLeast, { seed: 1 });
});
