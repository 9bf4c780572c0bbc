import type { WallView } from '../../../src/server/api.ts';
import type { Facade } from '../../../tiler/grammar/derive/facade-tree.ts';
import { heightFor } from '../../../tiler/grammar/derive/fronts.ts';
import type { Picture } from '../pictures.ts';
import { stretched } from '../tree/stretch.ts';

/** One state of one wall, in the wall's true metres. */
export interface Draft extends Omit<Facade, 'texture'> {
  photo?: Picture;
  /** The photo with what stands before the wall painted out, where a reconstruction has made one. */
  cleaned?: Picture;
  /** Whether the wall wears its picture, and not its paints. */
  isTextured: boolean;
  /** Set where the wall is left to the style, which is not the same as a wall that is known to be blank. */
  isAbsent?: boolean;
}

export interface Size {
  width: number;
  height: number;
}

export function absentDraft({ width, height }: Size): Draft {
  return { width, height, tree: { kind: 'wall' }, isTextured: false, isAbsent: true };
}

export function draftOf(facade: Facade, photo?: Picture, cleaned?: Picture): Draft {
  const { width, height, tree, paints } = facade;
  return { width, height, tree, paints, photo, cleaned, isTextured: Boolean(cleaned) };
}

export function resized(draft: Draft, { width, height }: Size): Draft {
  return { ...draft, width, height, tree: stretched(draft.tree, width / draft.width, height / draft.height) };
}

/** The size that the tiler would stretch something of that shape to: on a gable, up to the eaves or the apex. */
export function sizeOn(wall: WallView, shape: Size): Size {
  return { width: wall.width, height: heightFor(wall, shape) };
}

export function textureOf({ isTextured, cleaned, photo }: Draft): Picture | undefined {
  return isTextured ? (cleaned ?? photo) : undefined;
}

/** `texture` is how its reader will find the picture. */
export function facadeOf({ width, height, tree, paints }: Draft, texture: string | undefined): Facade {
  return { width, height, tree, paints, texture };
}
