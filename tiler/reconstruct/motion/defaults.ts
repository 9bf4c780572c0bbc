// No schema here, so that the command line can show these without loading anything.

export const DEFAULT_FPS = 30;
export const DEFAULT_PATCHES = 120;
/** A joint's number is one byte. */
export const MAX_PATCHES = 256;
/** The tolerance where none is given, as a share of the reference's bounding diagonal. */
export const DEFAULT_TOLERANCE_SHARE = 0.005;
