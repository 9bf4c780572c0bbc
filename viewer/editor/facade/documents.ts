// The JSON files that the editor opens and downloads: a result of `reconstruct facade`, or a facade on its own.
import { type FacadeBox, isElement, partsOfFacade } from '../../../tiler/grammar/derive/facade-parts.ts';
import { type Facade, facadeSchema } from '../../../tiler/grammar/derive/facade-tree.ts';
import { messageOf } from '../../../tiler/model/errors.ts';
import { type FacadeResult, RESULT_VERSION, resultSchema } from '../../../tiler/reconstruct/facade/result.ts';
import type { Size } from './draft.ts';

export interface FacadeDocument {
  facade: Facade;
  /** The photo's file, and the wall's place in it as shares from its top left. */
  photo?: { file: string; wall: FacadeBox };
  warnings: string[];
}

export function readDocument(name: string, bytes: Uint8Array): FacadeDocument {
  const json = parse(name, bytes);
  const isResult = typeof json === 'object' && json !== null && 'version' in json;
  const { data, error } = (isResult ? resultSchema : facadeSchema).safeParse(json);
  if (error) {
    const [{ path, message }] = error.issues;
    throw new Error(
      `${name}: ${path.join('.') || 'as a whole'}: ${message}; open a file of "reconstruct facade" or of this editor.`,
    );
  }
  if (!('version' in data)) return { facade: data, warnings: [] };
  const { facade, photo, frame, wall, warnings } = data;
  const [x, width] = [wall.x / frame.width, wall.width / frame.width];
  const [y, height] = [wall.y / frame.height, wall.height / frame.height];
  return { facade, photo: { file: photo, wall: { x, y, width, height } }, warnings };
}

/** A facade whose photo shows just its wall, as if a reconstruction had been sure of it. */
export function resultOf(facade: Facade, photo: string, frame: Size): FacadeResult {
  const [across, down] = [frame.width / facade.width, frame.height / facade.height];
  const elements = partsOfFacade(facade.tree, facade.width, facade.height).flatMap(({ node, opening }) => {
    if (!isElement(node) || !opening) return [];
    const { x, y, width, height } = opening;
    const pixels = [x * across, (facade.height - y - height) * down, width * across, height * down].map(Math.round);
    return { type: node.kind, x: pixels[0], y: pixels[1], width: pixels[2], height: pixels[3] };
  });
  const wall = { x: 0, y: 0, ...frame };
  return {
    version: RESULT_VERSION,
    photo,
    frame,
    confidence: 1,
    warnings: [],
    facade,
    wall,
    scaleEstimated: false,
    elements,
  };
}

function parse(name: string, bytes: Uint8Array): unknown {
  // JSON begins with ASCII, so without a byte order mark a zero gives UTF-16 away.
  const [first, second] = bytes;
  const encoding = first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    const cause = messageOf(error).replace(/\s+/g, ' ');
    throw new Error(`${name}: is not JSON in UTF-8 or UTF-16 (${cause}); mend it, or save it as UTF-8.`);
  }
}
