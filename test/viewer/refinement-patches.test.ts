import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addFacet, emptyMesh } from '../../tiler/geometry/mesh.ts';
import { withCreasedNormals } from '../../tiler/geometry/normals.ts';
import { normalize, pointAt } from '../../tiler/geometry/vector.ts';
import { findPatches } from '../../viewer/refinement/patches.ts';
import { building, footprint, HOUSE, plainShapeOf, rectangle, SEEDED } from '../support/shapes.ts';

const arc = (sides, radius, turn = 2 * Math.PI, corners = sides) =>
  Array.from({ length: corners }, (_, i) => [Math.cos, Math.sin].map((f) => radius * f((turn * i) / sides))).flat();

function patchesOf(meshes) {
  const surfaces = meshes.map(({ indices, positions, normals }) => ({
    indices,
    positionAt: (vertex) => pointAt(positions, vertex),
    normalAt: (vertex) => normalize(pointAt(normals, vertex)),
  }));
  return findPatches(surfaces, 1);
}

const patchesOn = (ring, more = {}) => patchesOf(plainShapeOf(building(footprint([ring], more))).surfaces);

/** The middle of each curved edge. */
function middlesOf(patches) {
  return [...new Set(patches.flatMap(({ edges }) => edges))]
    .filter(({ bend }) => bend)
    .map(({ ends, bend }) =>
      [0, 1, 2].map((k) => (ends[0].position[k] + ends[1].position[k]) / 2 + (3 / 8) * (bend[0][k] + bend[1][k])),
    );
}

/** A model without normals, from convex faces. */
function modelOf(faces) {
  const mesh = emptyMesh();
  for (const points of faces) {
    const triangles = Array.from({ length: points.length / 3 - 2 }, (_, i) => [0, i + 1, i + 2]).flat();
    addFacet(mesh, { points, triangles, normal: [0, 0, 1] }, 0);
  }
  return withCreasedNormals(mesh);
}

function wallsOf(ring, height = 10) {
  return Array.from({ length: ring.length / 2 }, (_, i) => {
    const [x, y, nextX, nextY] = [0, 1, 2, 3].map((k) => ring[(2 * i + k) % ring.length]);
    return [x, y, 0, nextX, nextY, 0, nextX, nextY, height, x, y, height];
  });
}

describe('the curves of a building', () => {
  it("bring a round tower's walls, foot and rim to its circle, and leave its roof level", () => {
    fc.assert(
      fc.property(fc.integer({ min: 5, max: 16 }), fc.integer({ min: 3, max: 30 }), (half, radius) => {
        const patches = patchesOn(arc(2 * half, radius));
        const middles = middlesOf(patches);
        const sag = radius * (1 - Math.cos(Math.PI / 2 / half));
        expect(middles).toHaveLength(3 * 2 * half);
        for (const [x, y, z] of middles) {
          expect(Math.abs(Math.hypot(x, y) - radius)).toBeLessThan(sag / 8);
          expect(z / 5).toBeCloseTo(Math.round(z / 5), 9);
        }
        expect(patches.some(({ isFlat }) => isFlat)).toBe(true);
      }),
      { ...SEEDED, numRuns: 30 },
    );
  });

  it('round a cone at its rim, and keep its slopes straight', () => {
    const middles = middlesOf(patchesOn(arc(12, 8), { height: 20, roof: { shape: 'cone', height: 10 } }));
    expect(middles).toHaveLength(36);
    for (const [x, y, z] of middles) {
      expect(Math.hypot(x, y)).toBeCloseTo(8, 1);
      expect(z).toBeLessThan(10.001);
    }
  });

  it("keep a vault's gables in their planes", () => {
    const patches = patchesOn(rectangle(-15, -5, 30, 10), { roof: { shape: 'round', height: 5 } });
    const onGables = middlesOf(patches.filter(({ isFlat }) => isFlat));
    expect(onGables.length).toBeGreaterThan(16);
    for (const [x, y, z] of onGables) {
      expect(Math.abs(x)).toBeCloseTo(15, 4);
      expect(Math.hypot(y, z - 5)).toBeCloseTo(5, 2);
    }
  });

  it('round an apse, and not the nave', () => {
    const middles = middlesOf(patchesOn([...arc(6, 5, Math.PI, 7), -5, -20, 5, -20]));
    expect(middles).toHaveLength(18);
    // The building's frame is centred on its bounds.
    for (const [x, y] of middles) expect(Math.hypot(x, y - 7.5)).toBeCloseTo(5, 1);
  });

  it.each([
    ['an octagonal tower', arc(8, 6), {}],
    ['its spire', arc(8, 6), { roof: { shape: 'pyramidal', height: 8 } }],
    ['a street front that bends', [...arc(6, 60, 1.2, 7), 0, 0], {}],
    ['a gabled house', rectangle(0, 0, 12, 8), { roof: { shape: 'gabled', height: 1 } }],
  ])('are none on %s', (_, ring, more) => {
    expect(patchesOn(ring, more)).toEqual([]);
  });

  it('leave a rim straight where the wall below it is in pieces', () => {
    const { surfaces } = plainShapeOf(building(footprint([arc(12, 8)])));
    const [x, y, nextX, nextY] = arc(12, 8);
    const piece = modelOf([[x, y, -1, (x + nextX) / 2, (y + nextY) / 2, 0, x, y, 0]]);
    const atFoot = (meshes) => middlesOf(patchesOf(meshes)).filter(([, , z]) => Math.abs(z) < 0.01);
    expect([atFoot(surfaces).length, atFoot([...surfaces, piece]).length]).toEqual([12, 11]);
  });
});

describe('the curves of a model without normals', () => {
  it('make a drum round', () => {
    const middles = middlesOf(patchesOf([modelOf(wallsOf(arc(16, 10)))]));
    expect(middles).toHaveLength(48);
    for (const [x, y] of middles) expect(Math.abs(Math.hypot(x, y) - 10)).toBeLessThan(0.01);
  });

  it('are none on a shallow roof', () => {
    const lowered = HOUSE.vertices.map((value, i) => (i % 3 === 2 && value === 7 ? 4.8 : value));
    const faces = HOUSE.faces.map((face) => face.flatMap((corner) => pointAt(lowered, corner)));
    expect(patchesOf([modelOf(faces)])).toEqual([]);
  });

  it('leave flat the long walls between rounded corners', () => {
    const ends = arc(8, 2, Math.PI, 9).map((value, i) => (i % 2 ? value + 10 : value));
    const middles = middlesOf(patchesOf([modelOf(wallsOf([...ends, ...ends.map((value) => -value)]))]));
    expect(middles.length).toBeGreaterThan(30);
    for (const [, y] of middles) expect(Math.abs(y)).toBeGreaterThan(10);
  });

  it('do not inflate a box whose normals were averaged', () => {
    const box = modelOf(wallsOf(rectangle(-5, -5, 10, 10)));
    const normals = box.positions.map((value, i) => (i % 3 === 2 ? value - 5 : value));
    expect(patchesOf([{ ...box, normals }])).toEqual([]);
  });
});
