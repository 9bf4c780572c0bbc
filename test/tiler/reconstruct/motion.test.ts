import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../tiler/generate/random.ts';
import { pointAt } from '../../../tiler/geometry/vector.ts';
import { encodeMotion } from '../../../tiler/reconstruct/motion/glb.ts';
import { fitKeyframes } from '../../../tiler/reconstruct/motion/keyframes.ts';
import { splitIntoPatches } from '../../../tiler/reconstruct/motion/patches.ts';
import { advance } from '../../../tiler/reconstruct/motion/pose.ts';
import { reconstructMotion } from '../../../tiler/reconstruct/motion/reconstruct.ts';
import { deform, skinOf } from '../../../tiler/reconstruct/motion/skin.ts';
import { boxOf } from '../../../tiler/reconstruct/points/scan.ts';
import { faultOf, runCli } from '../../support/cli.ts';
import { temporaryFolder } from '../../support/folders.ts';
import { jsonOfGlb, validationFaults } from '../../support/glb.ts';
import { dataPath, describeWithData } from '../../support/real-data.ts';
import { capture, distances, horn, loadObj, mean, objOf, plyOf } from './motion-captures.ts';
import { openPlayer } from './motion-player.ts';

const BENDS = [0.35, 0.75, 1.2];
const BENDING = BENDS.map((bend) => horn(bend));
const SMALL = { patches: 20, fps: 1 };
/** As a share of the diagonal. So few patches bend only roughly. */
const NEAR = 0.02;

const cloudsOf = (meshes, points = 1000) => meshes.map((mesh, frame) => capture(mesh, points, new Random(frame)));
const mapPoints = (mesh, move) => ({
  ...mesh,
  positions: mesh.positions.map((_, i) => move(pointAt(mesh.positions, Math.floor(i / 3)))[i % 3]),
});
const scanOf = ({ positions, triangles }) => ({
  positions: Float64Array.from(positions),
  triangles: Uint32Array.from(triangles),
});

function writeCapture(referenceText, contents) {
  const folder = temporaryFolder();
  const [frames, reference, output] = ['frames', 'reference.obj', 'out.glb'].map((name) => join(folder, name));
  mkdirSync(frames);
  writeFileSync(reference, referenceText);
  for (const [i, content] of contents.entries())
    writeFileSync(join(frames, `${i + 9}.${Buffer.isBuffer(content) ? 'ply' : 'obj'}`), content);
  return { frames: [frames], reference, output };
}

async function track(reference, contents, options = {}) {
  const summary = await reconstructMotion({ ...writeCapture(objOf(reference), contents), ...SMALL, ...options });
  return { ...summary, glb: readFileSync(summary.output), play: await openPlayer(summary.output) };
}

/** The mean distance between the same vertices, as a share of the diagonal. */
const errorOf = (played, { positions }) => mean(distances(played, positions)) / boxOf(positions).diagonal;

describe('tracking a bending horn', () => {
  it.each([
    ['clouds with normals', () => cloudsOf(BENDING).map((rows) => plyOf(rows, true))],
    ['clouds without normals', () => cloudsOf(BENDING).map((rows) => plyOf(rows, false))],
    [
      'other meshes, inside out',
      () =>
        BENDS.map((bend, i) => horn(bend, 20 + i, 11 + i)).map((mesh) =>
          objOf({ ...mesh, triangles: mesh.triangles.toReversed() }),
        ),
    ],
  ])('follows %s', async (_, contents) => {
    const { play, glb, warnings } = await track(horn(0), contents());
    expect(errorOf(horn(0).positions, BENDING[2])).toBeGreaterThan(0.15);
    for (const [frame, truth] of BENDING.entries()) expect(errorOf(play(frame), truth)).toBeLessThan(NEAR);
    expect(warnings).toEqual([]);
    expect(await validationFaults(glb)).toEqual([]);
  });

  it('does not depend on the order of the points, the unit of length or the origin', async () => {
    const clouds = cloudsOf(BENDING.slice(0, 2), 500);
    const plain = await track(
      horn(0),
      clouds.map((rows) => plyOf(rows, false)),
    );
    const reversed = await track(
      horn(0),
      clouds.map((rows) => plyOf(rows.toReversed(), false)),
    );
    expect(reversed.glb.equals(plain.glb)).toBe(true);

    const toMap = (point) => point.map((value) => 1000 * value + 5e9);
    const mapped = await track(
      mapPoints(horn(0), toMap),
      clouds.map((rows) => plyOf(rows.map(toMap), false)),
    );
    const back = mapped.play(1).map((value, i) => (value + mapped.origin[i % 3] - 5e9) / 1000);
    expect(Math.max(...distances(back, plain.play(1)))).toBeLessThan(1e-4);
  });

  it('stands a capture with z up upright, in metres', async () => {
    const lying = (mesh) => mapPoints(mesh, ([x, y, z]) => [100 * x, -100 * z, 100 * y]);
    const clouds = cloudsOf(BENDING.slice(0, 2).map(lying)).map((rows) => plyOf(rows, true));
    const { play } = await track(lying(horn(0)), clouds, { up: 'z', scale: 0.01 });
    expect(errorOf(play(1), BENDING[1])).toBeLessThan(NEAR);
  });

  it('warns where the subject has gone', async () => {
    const gone = mapPoints(horn(0), ([x, y, z]) => [x + 3, y, z]);
    const { fits, warnings } = await track(
      horn(0),
      cloudsOf([horn(0), gone]).map((rows) => plyOf(rows, true)),
    );
    expect(fits.map(({ lost }) => lost)).toEqual([false, true]);
    expect(warnings).toEqual([expect.stringMatching(/probably lost in .*10\.ply/)]);
  });

  it('finds the subject in a wide scan, and outlasts an empty one', async () => {
    const random = new Random(1);
    const ground = Array.from({ length: 30_000 }, () => [random.within(20), -0.05, random.within(20), 0, 1, 0]);
    const { play, fits } = await track(horn(0), [plyOf([], true), plyOf([...ground, ...cloudsOf(BENDING)[0]], true)]);
    expect(fits.map(({ lost }) => lost)).toEqual([true, false]);
    expect(errorOf(play(1), BENDING[0])).toBeLessThan(NEAR);
  });

  it("keeps the reference's texture, with a copy of each vertex on a seam", async () => {
    const faces = objOf(horn(0, 4, 4)).replace(/^f (\d+) (\d+) (\d+)$/gm, 'f $1/1 $2/2 $3/3');
    const text = `mtllib skin.mtl\nusemtl skin\nvt 0 0\nvt 1 0\nvt 0 1\n${faces}`;
    const files = writeCapture(
      text,
      cloudsOf([horn(0), horn(0)], 200).map((rows) => plyOf(rows, true)),
    );
    writeFileSync(join(files.output, '../skin.mtl'), 'newmtl skin\nmap_Kd skin.png\n');
    const image = await sharp({ create: { width: 2, height: 2, channels: 3, background: 'red' } })
      .png()
      .toBuffer();
    writeFileSync(join(files.output, '../skin.png'), image);
    const { output, vertices } = await reconstructMotion({ ...files, patches: 2 });
    const glb = readFileSync(output);
    const { meshes, accessors } = jsonOfGlb(glb);
    expect(glb.includes(image)).toBe(true);
    expect(accessors[meshes[0].primitives[0].attributes.TEXCOORD_0].count).toBeGreaterThan(vertices);
    expect(await validationFaults(glb)).toEqual([]);
  });
});

describe('patches', () => {
  it('join across seams but not between objects, and take in crumbs', () => {
    const { positions, triangles } = horn(0, 10, 8);
    const soup = triangles.flatMap((index) => pointAt(positions, index));
    const all = [
      ...soup,
      ...soup.map((value, i) => (i % 3 === 2 ? value + 0.4 : value)),
      -1,
      0,
      0,
      -1,
      0.01,
      0,
      -1,
      0,
      0.01,
    ];
    const { owners, patches } = splitIntoPatches(
      scanOf({ positions: all, triangles: all.slice(0, all.length / 3).map((_, i) => i) }),
      8,
    );
    const reached = new Set([owners[0]]);
    for (const patch of reached) for (const neighbour of patches[patch].neighbours) reached.add(neighbour);
    expect(patches).toHaveLength(8);
    expect([...owners].map((owner) => reached.has(owner))).toEqual(
      [...owners].map((_, i) => Math.floor(i / triangles.length) !== 1),
    );
  });
});

describe('keyframes', () => {
  it('keep every vertex within the tolerance when three.js plays the file', async () => {
    const mesh = scanOf(horn(0, 8, 6));
    const skin = skinOf(splitIntoPatches(mesh, 6), mesh.positions);
    const path = join(temporaryFolder(), 'out.glb');
    const interpolations = new Set();
    const property = fc.asyncProperty(fc.nat(), fc.constantFrom(0.0002, 0.01, 0.05, 0.3), async (seed, tolerance) => {
      const random = new Random(seed);
      const rates = skin.pivots.map(() => Array.from({ length: 6 }, () => random.within(0.1)));
      const motion = [skin.pivots.map((centre) => ({ rotation: [0, 0, 0, 1], centre }))];
      for (let frame = 0; frame < 60; frame++) {
        const step = (rate) => rate * Math.cos(frame * rate) + random.within(0.002);
        motion.push(motion[frame].map((pose, joint) => advance(pose, rates[joint].map(step))));
      }
      const { joints, maxError } = fitKeyframes(skin, motion, 24, tolerance);
      const { bytes } = encodeMotion({ ...mesh, coats: [{ cornerCount: mesh.triangles.length }] }, skin, joints);
      writeFileSync(path, bytes);
      const play = await openPlayer(path);
      const error = Math.max(...motion.flatMap((poses, frame) => distances(play(frame / 24), deform(skin, poses))));
      expect(error).toBeLessThanOrEqual(tolerance);
      expect(maxError).toBeCloseTo(error, 4);
      expect(await validationFaults(bytes)).toEqual([]);
      for (const { interpolation = 'LINEAR' } of jsonOfGlb(bytes).animations[0].samplers)
        interpolations.add(interpolation);
    });
    await fc.assert(property, { seed: 1, numRuns: 12 });
    expect([...interpolations].sort()).toEqual(['CUBICSPLINE', 'LINEAR']);
  });
});

describe('cityloom reconstruct motion', () => {
  const clouds = () => cloudsOf([horn(0), horn(0.2)], 500).map((rows) => plyOf(rows, true));

  it('writes the GLB and its CZML, and reports each frame', async () => {
    const { frames, reference, output } = writeCapture(objOf(horn(0)), clouds());
    const flags = ['--reference', reference, '--patches', '12', '--tolerance', '0.02', '--position', '4,52', '--json'];
    const { stdout } = await runCli(['reconstruct', 'motion', ...frames, '-o', output, ...flags]);
    const summary = JSON.parse(stdout);
    expect(summary).toMatchObject({ frames: 2, patches: 12, tolerance: 0.02, bytes: readFileSync(output).length });
    expect(summary.fits).toMatchObject([{ lost: false }, { lost: false }]);
    expect(JSON.parse(readFileSync(summary.czml, 'utf8'))[1].model.gltf).toBe('out.glb');
  });

  it('asks for a reference if the first frame is a cloud', async () => {
    const { frames, output } = writeCapture('', clouds());
    expect(faultOf(await runCli(['reconstruct', 'motion', ...frames, '-o', output]))).toMatch(/9\.ply: .* --reference/);
    expect(existsSync(output)).toBe(false);
  });
});

describeWithData('the samba dancer', () => {
  it('is followed through spoilt captures of every sixth frame', async () => {
    const [first, ...truth] = ['05', '11', '17', '23'].map((number) =>
      loadObj(dataPath(`mesh/samba/mesh_00${number}.obj`)),
    );
    const { play } = await track(
      first,
      cloudsOf(truth, 3000).map((rows) => plyOf(rows, true)),
      { patches: 60 },
    );
    expect(errorOf(play(2), truth[2])).toBeLessThan(Math.min(0.015, errorOf(first.positions, truth[2]) / 2));
  });
});
