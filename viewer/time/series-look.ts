import { type Cesium3DTile, type Cesium3DTileContent, Color } from 'cesium';
import { toLinear } from '../../tiler/model/colour.ts';
import { contentOf, tileNameOf } from '../scene/features.ts';
import type { Look } from '../state/looks.ts';
import { MISSING, type Scale } from '../themes/scale.ts';
import type { Sheets } from './sheets.ts';

const sheetTiles = new WeakMap<Cesium3DTileContent, string>();

/** Colours a building by its value at the sheets' time, and a block by the mean of its members'. */
export function seriesLook(sheets: Sheets, scale: Scale): Look {
  const colours = new Map(
    [...scale.swatches, MISSING].map((swatch) => [swatch, new Color(...toLinear(swatch.colour))]),
  );
  return {
    colourOf(feature) {
      const readings = sheets.readingsOf(sheetTileOf(contentOf(feature)));
      const column = readings?.columns ? readings.columns.get(feature.getProperty('id')) : feature.featureId;
      const value = column === undefined ? undefined : readings?.values[column];
      return colours.get(Number.isFinite(value) ? scale.swatchOf([value as number]) : MISSING);
    },
  };
}

/** A tile of blocks has its own sheets. Buildings use those of the coarsest tile that shows them one by one. */
function sheetTileOf(content: Cesium3DTileContent): string {
  let name = sheetTiles.get(content);
  if (name === undefined) {
    let coarsest = content;
    for (let tile: Cesium3DTile | undefined = content.tile; tile; tile = tile.parent) {
      if (tile.content?.featuresLength && tile.content.getFeature(0).hasProperty('id')) coarsest = tile.content;
    }
    name = tileNameOf(coarsest);
    sheetTiles.set(content, name);
  }
  return name;
}
