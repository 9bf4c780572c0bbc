/** Input past these is refused. docs/facades.md lists them. */
export const INPUT_LIMITS = {
  photoBytes: 2 ** 28,
  photoPixels: 2 ** 28,
  leastPhotoSide: 16,
  leastMetres: 1,
  mostMetres: 500,
} as const;

/** A larger photo is shrunk to this many pixels a side, and a larger scan thinned to this many points. */
export const WORKING_SIDE = 2048;
export const WORKING_POINTS = 2_000_000;

export const DEFAULT_SEED = 1;
/** Below this, the picture is probably no facade. */
export const LOW_CONFIDENCE = 0.5;
