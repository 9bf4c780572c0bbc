import type { Level } from '../state/selection.ts';
import { LEVEL_COLOURS } from '../tools/highlight.ts';
import { type Mesh, VERTEX } from './scene.ts';

type Levels = ReadonlyMap<string, Level>;

const made = new WeakMap<Mesh, { levels: Levels; mesh: Mesh }>();

/** The mesh with its selected buildings in their colours: the same object, as long as the selection stays. */
export function highlighted(source: Mesh, levels: Levels): Mesh {
  const known = made.get(source);
  if (known?.levels === levels) return known.mesh;
  const mesh = source.ids.some((id) => levels.has(id)) ? { ...source, vertices: recolour(source, levels) } : source;
  made.set(source, { levels, mesh });
  return mesh;
}

function recolour({ vertices, ids }: Mesh, levels: Levels): Mesh['vertices'] {
  const copy = vertices.slice();
  for (let at = 0; at < copy.length; at += VERTEX.width) {
    const level = levels.get(ids[copy[at + VERTEX.feature]]);
    if (!level) continue;
    for (const [i, byte] of LEVEL_COLOURS[level].entries()) copy[at + VERTEX.colour + i] = byte / 255;
    copy[at + VERTEX.feature] = -1;
  }
  return copy;
}
