import type { Attributes } from '../../model/attributes.ts';
import { stringifyJson } from '../../model/json.ts';
import type { Grid } from './grid.ts';
import type { Model } from './model.ts';
import { STEPS_PER_METRE } from './solid/shell.ts';

type Origin = [x: number, y: number];

const SURFACE_TYPES = { ground: 'GroundSurface', wall: 'WallSurface', roof: 'RoofSurface' };
const LODS = { 1: '1.2', 2: '2.2' };

/** The first line of a CityJSONSeq 2.0 file. A step of a vertex is a millimetre, also in a system of feet. */
export function headerLine({ code, unit }: Grid, [x, y]: Origin): string {
  const step = 1 / STEPS_PER_METRE / unit;
  return lineOf({
    type: 'CityJSON',
    version: '2.0',
    transform: { scale: [step, step, step], translate: [x / unit, y / unit, 0] },
    metadata: { referenceSystem: `https://www.opengis.net/def/crs/EPSG/0/${code}` },
    CityObjects: {},
    vertices: [],
  });
}

/** `shift` leads from the file's origin to the models'. A Building holds one solid, so several become its parts. */
export function featureLine(id: string, attributes: Attributes, models: Model[], [x, y]: Origin): string {
  const vertices: number[][] = [];
  const solids = models.map(({ shell, lod }) => {
    const first = vertices.length;
    for (let i = 0; i < shell.vertices.length; i += 3) {
      vertices.push([
        shell.vertices[i] + x * STEPS_PER_METRE,
        shell.vertices[i + 1] + y * STEPS_PER_METRE,
        shell.vertices[i + 2],
      ]);
    }
    return {
      type: 'Solid',
      lod: LODS[lod],
      boundaries: [shell.faces.map(({ rings }) => rings.map((ring) => ring.map((vertex) => first + vertex)))],
      semantics: {
        surfaces: Object.values(SURFACE_TYPES).map((type) => ({ type })),
        values: [shell.faces.map(({ surface }) => Object.keys(SURFACE_TYPES).indexOf(surface))],
      },
    };
  });
  const parts =
    solids.length > 1
      ? solids.map((solid, i) => [`${id}-part-${i + 1}`, { type: 'BuildingPart', parents: [id], geometry: [solid] }])
      : [];
  const content = parts.length ? { children: parts.map(([partId]) => partId) } : { geometry: solids };
  const objects = Object.fromEntries([[id, { type: 'Building', attributes, ...content }], ...parts]);
  return lineOf({ type: 'CityJSONFeature', id, CityObjects: objects, vertices });
}

function lineOf(document: object): string {
  return `${stringifyJson(document)}\n`;
}
