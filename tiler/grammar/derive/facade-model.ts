import { stampInstance } from '../../geometry/instance.ts';
import { emptyMesh, type Mesh } from '../../geometry/mesh.ts';
import { PALETTE } from '../../model/palette.ts';
import { plainStyle, type Style } from '../style.ts';
import { derive } from './derive.ts';
import type { Facade } from './facade-tree.ts';
import { axesFacing } from './faces.ts';
import { DEPTH } from './run.ts';
import { newShape, vary } from './shape.ts';

/**
 * A facade on a wall of its own size, as the finest tiles draw it: from its lower left corner, x to the right, z up and
 * y into the wall. A textured mesh names `facade.texture` as its image.
 */
export function facadeMeshes(facade: Facade, style: Style = plainStyle()): Mesh[] {
  const { width, height } = facade;
  const wall = newShape([0, 0, 0], axesFacing([0, -1, 0], [1, 0, 0]), [width, height, 0], undefined, 0);
  const subject = {
    seed: 0,
    attributes: {},
    height,
    area: width * width,
    attached: 0,
    heightGuessed: false,
    ground: 0,
    covers: [],
    facades: [{ x: width / 2, y: 0, facade }],
  };
  const lot = { height, length: width, width, raised: false };
  const measured = { walls: [vary(wall, { colour: PALETTE.wall })], rest: [], open: true, lot };
  const { meshes, instances } = derive(style, { subject, lots: [], measured }, DEPTH.relief);
  const stamped = emptyMesh();
  for (const instance of instances) stampInstance(stamped, instance);
  return [...meshes, stamped].filter(({ indices }) => indices.length).map((mesh) => ({ ...mesh, open: true }));
}
