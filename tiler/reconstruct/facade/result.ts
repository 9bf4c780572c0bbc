import { z } from 'zod';
import { facadeSchema } from '../../grammar/derive/facade-tree.ts';

export const RESULT_VERSION = 1;

const box = z.object({ x: z.number(), y: z.number(), width: z.number().min(0), height: z.number().min(0) });

const element = box.extend({
  type: z.enum(['window', 'door', 'shop', 'balcony', 'cornice', 'roof', 'sky']),
  /** Metres of recess, where a scan shows it. */
  depth: z.number().optional(),
});

/** What `reconstruct facade` writes as a.json. Files are named from its folder; boxes are in pixels from the top left. */
export const resultSchema = z.object({
  version: z.literal(RESULT_VERSION, { error: 'not a facade of this version of Cityloom; upgrade, or make it again' }),
  /** The rectified picture. A large one is stored smaller than `frame`. */
  photo: z.string().min(1),
  /** The size of the picture in whose pixels the boxes are. */
  frame: z.object({ width: z.number().positive(), height: z.number().positive() }),
  confidence: z.number().min(0).max(1),
  warnings: z.array(z.string()),
  facade: facadeSchema,
  /** The part of the picture that `facade` describes. */
  wall: box,
  /** Whether the metres come from the height of the floors, for want of a given size or a scan. */
  scaleEstimated: z.boolean(),
  elements: z.array(element),
});

export type FacadeResult = z.output<typeof resultSchema>;
export type FoundElement = z.output<typeof element>;
