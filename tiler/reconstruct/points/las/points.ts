import type { LasHeader } from './header.ts';

/** Some of a cloud's points. Those that the file marks as withheld are left out. */
export interface PointBatch {
  /** x, y, z, x, ... in the file's system and units. */
  positions: Float64Array;
  classes: Uint8Array;
  /** 1 where the pulse went on to a later return, as it does through leaves. */
  pierced: Uint8Array;
}

/** The ASPRS classes that matter here. */
export const CLASSES = {
  never: 0,
  unassigned: 1,
  ground: 2,
  building: 6,
  lowNoise: 7,
  water: 9,
  overlap: 12,
  highNoise: 18,
} as const;

const FIRST_WIDE_FORMAT = 6;

export function decodePoints(records: Uint8Array, { pointFormat, pointBytes, scale, offset }: LasHeader): PointBatch {
  const view = new DataView(records.buffer, records.byteOffset, records.length);
  const most = records.length / pointBytes;
  const [positions, classes, pierced] = [new Float64Array(3 * most), new Uint8Array(most), new Uint8Array(most)];
  const isWide = pointFormat >= FIRST_WIDE_FORMAT;
  const [returnBits, returnMask, withheld] = isWide ? [4, 0x0f, 0x04] : [3, 0x07, 0x80];
  let count = 0;
  for (let at = 0; at < records.length; at += pointBytes) {
    if (records[at + 15] & withheld) continue;
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * count + axis] = view.getInt32(at + 4 * axis, true) * scale[axis] + offset[axis];
    }
    const returns = records[at + 14];
    const number = returns & returnMask;
    pierced[count] = number > 0 && number < ((returns >> returnBits) & returnMask) ? 1 : 0;
    classes[count++] = isWide ? records[at + 16] : records[at + 15] & 0x1f;
  }
  return {
    positions: positions.subarray(0, 3 * count),
    classes: classes.subarray(0, count),
    pierced: pierced.subarray(0, count),
  };
}
