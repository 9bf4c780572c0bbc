import { CityloomError } from '../../../model/errors.ts';
import type { Photo } from './cues.ts';
import type { Frame } from './plane.ts';
import type { ScanEvidence } from './scan-evidence.ts';

/** A photo, a scan or both, showing the same rectified frame at any resolution. */
export interface ParseInput {
  photo?: Photo;
  scan?: ScanEvidence;
  /** The wall's size in metres. Without it, the scale is estimated from the floors. */
  size?: { width?: number; height?: number };
  /** The rows that the wall lies between, if it does not fill the frame: the photo's, or without one the scan's. */
  wall?: { top: number; bottom: number };
}

/** Pixels from the top left. */
export interface PixelBox extends Frame {
  x: number;
  y: number;
}

export function cropToWall({ photo, scan, wall }: ParseInput): { photo?: Photo; scan?: ScanEvidence; wall: PixelBox } {
  const whole = photo ?? scan;
  if (!whole) throw new CityloomError('There is nothing to parse: give a photo, a scan or both.');
  const top = Math.max(Math.round(wall?.top ?? 0), 0);
  const bottom = Math.min(Math.round(wall?.bottom ?? whole.height), whole.height);
  if (!(bottom > top)) throw new CityloomError(`The wall from row ${top} to ${bottom} is empty: give its top first.`);

  const rowsIn = ({ height }: Frame): number[] => [
    Math.floor((top * height) / whole.height),
    Math.ceil((bottom * height) / whole.height),
  ];
  const cropPhoto = ({ width, height, rgb }: Photo): Photo => {
    const [first, end] = rowsIn({ width, height });
    return { width, height: end - first, rgb: rgb.subarray(3 * first * width, 3 * end * width) };
  };
  const cropScan = ({ width, height, ...planes }: ScanEvidence): ScanEvidence => {
    const [first, end] = rowsIn({ width, height });
    const [opening, known] = [planes.opening, planes.known].map((cells) => cells.subarray(first * width, end * width));
    return { width, height: end - first, opening, known };
  };
  return {
    photo: photo && cropPhoto(photo),
    scan: scan && cropScan(scan),
    wall: { x: 0, y: top, width: whole.width, height: bottom - top },
  };
}
