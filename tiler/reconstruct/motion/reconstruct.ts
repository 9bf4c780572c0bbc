import { statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import type { Vector3 } from '../../geometry/vector.ts';
import { CityloomError } from '../../model/errors.ts';
import type { Input } from '../../read/input/input.ts';
import { listSome } from '../../read/wording.ts';
import { replaceFile } from '../../store/replace-file.ts';
import { findScans, readScan } from '../points/read.ts';
import { boxOf, type Warn } from '../points/scan.ts';
import { czmlOf } from './czml.ts';
import { DEFAULT_TOLERANCE_SHARE } from './defaults.ts';
import { type Fit, isProbablyLost } from './fit.ts';
import { encodeMotion } from './glb.ts';
import { fitKeyframes, leastTolerance } from './keyframes.ts';
import { type MotionOptions, type ResolvedMotionOptions, resolveMotionOptions } from './options.ts';
import { splitIntoPatches } from './patches.ts';
import type { Pose } from './pose.ts';
import { readReference } from './reference.ts';
import { skinOf } from './skin.ts';
import { Tracker } from './tracker.ts';
import { Units } from './units.ts';

export interface FrameFit extends Fit {
  file: string;
  /** Whether tracking has probably failed here. */
  lost: boolean;
}

/** Lengths are in the frames' unit. */
export interface MotionSummary {
  output: string;
  czml?: string;
  frames: number;
  vertices: number;
  patches: number;
  seconds: number;
  bytes: number;
  /** What the animation adds to the file, its JSON included. */
  animationBytes: number;
  tolerance: number;
  /** The farthest that compression has moved a vertex in any frame. */
  maxError: number;
  /** The point of the frames that is the GLB's origin. */
  origin: Vector3;
  fits: FrameFit[];
  warnings: string[];
}

/**
 * Tracks one mesh through a sequence of meshes or point clouds, and writes it as an animated GLB.
 *
 * @example
 * const { fits } = await reconstructMotion({ frames: ['capture/'], output: 'dance.glb', position: [4.36, 52.01] });
 */
export async function reconstructMotion(given: MotionOptions): Promise<MotionSummary> {
  const options = resolveMotionOptions(given);
  const { output, fps, position, heading = 0, scale = 1 } = options;
  const warnings = new Set<string>();
  const warn: Warn = (message) => warnings.add(message);
  const { frames, referenceFile } = await findInputs(options, warn);
  const reference = await readReference(referenceFile, warn);
  const units = new Units(reference, options);
  if (units.origin.some(Boolean))
    warn(`The frames lie far from their origin, so the GLB's is at ${units.origin.join(', ')}.`);
  const mesh = units.toTracker(reference);
  const surface = splitIntoPatches(mesh, options.patches);
  const skin = units.skinToGlb(skinOf(surface, mesh.positions));
  const tolerance = options.tolerance ?? DEFAULT_TOLERANCE_SHARE * units.diagonal;
  if (tolerance * scale < leastTolerance(skin)) {
    const least = ((1.1 * leastTolerance(skin)) / scale).toPrecision(2);
    throw new CityloomError(`${output}: glTF's floats cannot keep a tolerance of ${tolerance}; give ${least} or more.`);
  }

  const tracker = new Tracker(surface);
  const motion: Pose[][] = [];
  const fits: FrameFit[] = [];
  for (const frame of frames) {
    options.signal?.throwIfAborted();
    const { poses, fit } = tracker.track(units.toTracker(await readScan(frame, warn)));
    motion.push(poses.map((pose) => units.poseToGlb(pose)));
    fits.push({ file: frame.name, ...fit, distance: fit.distance * units.diagonal, lost: isProbablyLost(fit) });
    options.onProgress?.(fits.length / frames.length);
  }
  const lost = fits.filter((fit) => fit.lost).map((fit) => fit.file);
  if (lost.length > 0) warn(`Tracking is probably lost in ${listSome(lost, 3)}; ${lostCure(fits)}.`);

  const { joints, maxError } = fitKeyframes(skin, motion, fps, tolerance * scale);
  const { bytes, animationBytes } = encodeMotion(reference, skin, joints);
  options.signal?.throwIfAborted();
  await replaceFile(output, (path) => writeFile(path, bytes));
  const czml = position && output.replace(/glb$/i, 'czml');
  if (czml) {
    const packets = czmlOf(output, position, heading, boxOf(skin.positions).min[1]);
    await replaceFile(czml, (path) => writeFile(path, `${JSON.stringify(packets, null, 2)}\n`));
  }
  return {
    output,
    czml,
    frames: frames.length,
    vertices: reference.positions.length / 3,
    patches: joints.length,
    seconds: (frames.length - 1) / fps,
    bytes: bytes.length,
    animationBytes,
    tolerance,
    maxError: maxError / scale,
    origin: units.origin,
    fits,
    warnings: [...warnings],
  };
}

async function findInputs(
  options: ResolvedMotionOptions,
  warn: Warn,
): Promise<{ frames: Input[]; referenceFile: Input }> {
  if (statSync(options.output, { throwIfNoEntry: false })?.isDirectory()) {
    throw new CityloomError(`${options.output}: is a folder; name a file.`);
  }
  const frames = await findScans(options.frames, warn);
  if (frames.length < 2)
    throw new CityloomError(`${frames[0].name}: one frame is no motion; name two or more, or their folder.`);
  const references = options.reference ? await findScans([options.reference], warn) : frames.slice(0, 1);
  if (references.length > 1) throw new CityloomError(`${options.reference}: is a folder; give --reference one mesh.`);
  return { frames, referenceFile: references[0] };
}

function lostCure([first]: FrameFit[]): string {
  return first.lost
    ? 'the reference must have the unit, the place and roughly the pose of the first frame'
    : 'check those frames, or capture more frames a second';
}
