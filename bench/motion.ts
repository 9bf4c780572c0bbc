// Tracks the samba dancer through spoilt captures, and plays the written GLB in three.js against the true vertices.
// Arguments: the seeds, by default 1 and 2.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  capture,
  distances,
  loadObj,
  mean,
  objOf,
  plyOf,
  swayed,
  type TestMesh,
} from '../test/tiler/reconstruct/motion-captures.ts';
import { openPlayer } from '../test/tiler/reconstruct/motion-player.ts';
import { Random } from '../tiler/generate/random.ts';
import { reconstructMotion } from '../tiler/reconstruct/motion/reconstruct.ts';
import { boxOf } from '../tiler/reconstruct/points/scan.ts';
import { dataPath, scratchFolder } from './data.ts';

const FPS = 25;
const POINTS = 10_000;

async function measure(truth: TestMesh[], seed: number, withNormals: boolean): Promise<Record<string, number>> {
  const folder = scratchFolder();
  const [clouds, reference, output] = ['clouds', 'reference.obj', 'samba.glb'].map((name) => join(folder, name));
  mkdirSync(clouds);
  writeFileSync(reference, objOf(truth[0]));
  for (const [frame, mesh] of truth.entries()) {
    writeFileSync(join(clouds, `${frame}.ply`), plyOf(capture(mesh, POINTS, new Random(seed, frame)), withNormals));
  }

  const [startTime, startUsage] = [performance.now(), process.cpuUsage()];
  const { bytes, animationBytes, fits } = await reconstructMotion({ frames: [clouds], reference, output, fps: FPS });
  const [milliseconds, { user, system }] = [performance.now() - startTime, process.cpuUsage(startUsage)];

  const play = await openPlayer(output);
  const { diagonal } = boxOf(truth[0].positions);
  const errorsOf = (shapeAt: (frame: number) => number[]): number[] =>
    truth.map(({ positions }, frame) => (100 * mean(distances(shapeAt(frame), positions))) / diagonal);
  const errors = errorsOf((frame) => play(frame / FPS));
  const floatBytes = 4 * truth.length * truth[0].positions.length;
  const figures = {
    'error %': mean(errors),
    'worst frame %': Math.max(...errors),
    'unmoved %': mean(errorsOf(() => truth[0].positions)),
    lost: fits.filter(({ lost }) => lost).length,
    's a frame': milliseconds / 1e3 / truth.length,
    'CPU s': (user + system) / 1e6 / truth.length,
    'animation B': animationBytes,
    'x smaller': floatBytes / animationBytes,
    'file B': bytes,
    'file x': floatBytes / bytes,
  };
  return Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, Number(value.toFixed(2))]));
}

const folder = dataPath('mesh/samba');
const samba = readdirSync(folder)
  .sort()
  .map((name) => loadObj(join(folder, name)));
// The dancer moves so little that an unmoved mesh is near the truth too. A generated sway on top asks for more.
const sequences = { samba, swaying: swayed(samba.filter((_, frame) => frame % 2 === 0)) };
const seeds = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 2];

const table: Record<string, Record<string, number>> = {};
for (const [name, truth] of Object.entries(sequences)) {
  for (const seed of seeds) {
    table[`${name} ${seed}, normals`] = await measure(truth, seed, true);
    table[`${name} ${seed}, bare`] = await measure(truth, seed, false);
  }
}
console.table(table);
console.log("Errors are mean distances in % of the diagonal. Sizes are set against the frames' float positions.");
console.log('Bars: an error of at most 1.5 %, at most 3 s a frame, an animation at least 20 times smaller.');
