import type { FacadePart } from '../../../tiler/grammar/derive/facade-parts.ts';
import type { FacadeTree } from '../../../tiler/grammar/derive/facade-tree.ts';
import { countOf } from './grids.ts';

const NAMES = {
  wall: 'Blank wall',
  window: 'Window',
  door: 'Door',
  shop: 'Shop',
  groundRow: 'Ground and upper floors',
  symmetry: 'Mirror',
  balcony: 'Running balcony',
  cornice: 'Cornice',
};

export function nameOf(node: FacadeTree): string {
  if (node.kind === 'grid') return `Grid, ${countOf(node, 'rows')} by ${countOf(node, 'columns')}`;
  if (node.kind === 'repetition') return `Repeat, ${node.count} times`;
  if (node.kind === 'window' && node.balcony) return 'Balcony window';
  return NAMES[node.kind === 'band' ? node.band : node.kind];
}

/** What a part is to the node around it. */
export function roleOf({ path }: FacadePart, parent: FacadeTree | undefined): string {
  const key = path.at(-1);
  if (parent?.kind === 'groundRow') return key === 'ground' ? 'ground' : 'upper';
  if (parent?.kind === 'symmetry') return key === 'side' ? 'sides' : 'middle';
  if (parent?.kind !== 'grid') return '';
  if (parent.cells.length === 1) return 'every cell';
  const columns = countOf(parent, 'columns');
  const row = countOf(parent, 'rows') > 1 ? [`row ${Math.floor(Number(key) / columns) + 1}`] : [];
  return [...row, ...(columns > 1 ? [`column ${(Number(key) % columns) + 1}`] : [])].join(', ');
}
