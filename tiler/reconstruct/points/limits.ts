/** A scan past these is refused. docs/motion.md lists them. OBJ files have the limits of models. */
export const SCAN_LIMITS = {
  plyBytes: 2 ** 30,
  plyHeaderBytes: 2 ** 20,
  plyVertices: 20_000_000,
} as const;
