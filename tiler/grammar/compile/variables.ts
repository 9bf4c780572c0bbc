import { roofShapeOf } from '../derive/roof-tags.ts';
import { isBlocked, isParty } from '../derive/wall.ts';
import type { Evaluate } from './values.ts';

/** What an expression can know of the current shape. A param cannot use these. */
export const SHAPE_VARIABLES = new Map<string, Evaluate>([
  ['sx', ({ size }) => size[0]],
  ['sy', ({ size }) => size[1]],
  ['sz', ({ size }) => size[2]],
  ['index', ({ index }) => index],
  ['count', ({ count }) => count],
  ['elevation', ({ origin }, { subject }) => origin[2] - subject.ground],
  ['slope', ({ axes }) => (Math.acos(Math.min(Math.max(axes[2][2], -1), 1)) * 180) / Math.PI],
  ['whole', ({ outline }) => outline === undefined],
  ['party', isParty],
  ['blocked', isBlocked],
  ['main', ({ wall }) => wall?.isMain ?? false],
  ['textured', ({ texture }) => texture !== undefined],
  ['paint', ({ colour }) => colour],
]);

/** What any expression can know of the building, and of the part of it that is being derived. */
export const BUILDING_VARIABLES = new Map<string, Evaluate>([
  ['buildingHeight', (_, { subject }) => subject.height],
  ['area', (_, { subject }) => subject.area],
  ['attached', (_, { subject }) => subject.attached],
  ['heightGuessed', (_, { subject }) => subject.heightGuessed],
  ['height', (_, { lot }) => lot.height],
  ['length', (_, { lot }) => lot.length],
  ['width', (_, { lot }) => lot.width],
  ['raised', (_, { lot }) => lot.raised],
  ['storeys', (_, { lot }) => lot.storeys ?? null],
  ['roofShape', (_, { lot }) => roofShapeOf(lot.roof) ?? null],
  ['wallColour', (_, { lot }) => lot.wallColour ?? null],
  ['roofColour', (_, { lot }) => lot.roofColour ?? null],
]);
