import { Color } from 'cesium';
import type { AttributeValue } from '../../tiler/model/attributes.ts';
import { toLinear } from '../../tiler/model/colour.ts';
import type { Look } from '../state/looks.ts';
import type { FeatureMembers } from './members.ts';
import type { Scale } from './scale.ts';

/** Colours a building by its value, and a block by those of its members. */
export function colourLook(members: FeatureMembers, scale: Scale, readValue: (id: string) => AttributeValue): Look {
  const colour = new Color();
  return {
    colourOf(feature) {
      const ids = members.idsOf(feature);
      if (!ids) return undefined;
      [colour.red, colour.green, colour.blue] = toLinear(scale.swatchOf(ids.map(readValue)).colour);
      return colour;
    },
  };
}

/** A block stays while any member does, so that no match is lost in the distance. */
export function filterLook(members: FeatureMembers, isShown: (id: string) => boolean): Look {
  return { isShown: (feature) => members.idsOf(feature)?.some(isShown) ?? true };
}
