// The rules of Ripperda and Brenner's facade grammar, grouped as in section 5 of "Application of a formal grammar to
// facade reconstruction in semiautomatic and automatic environments": by their effect, whatever their left side.
import { type FacadePart, isElement } from '../../../tiler/grammar/derive/facade-parts.ts';
import {
  type FacadeBand,
  type FacadeElement,
  type FacadeTree,
  treeSchema,
} from '../../../tiler/grammar/derive/facade-tree.ts';
import { cellEdits, type Edit } from './cell-rules.ts';
import { clamp, toSize } from './measures.ts';
import { leadsTo, lineageOf, occurrencesOf, replaceAt } from './paths.ts';
import { stretched } from './stretch.ts';

/** Gives the part's new node, or false where it does not fit. */
type Rule = (part: FacadePart, parts: FacadePart[]) => FacadeTree | false;

// In metres.
const FLOOR = 3.1;
const BAY = 2.8;
const NARROWEST_CELL = 0.6;
const HIGHEST_DOORSTEP = 2;
const USUAL_SIZES = { window: [1.3, 1.8], door: [1.4, 2.5], shop: [4, 3] };

const RULES: Record<string, Record<string, Rule>> = {
  'Turn into': {
    Window: fill('window'),
    Door: fill('door'),
    Shop: fill('shop'),
    'Blank wall': ({ node }) => node.kind !== 'wall' && { kind: 'wall' },
  },
  Divide: {
    'Ground floor': ({ node, y, height }, parts) => {
      if (y > 0 || height < 1.6 * FLOOR || parts.some((part) => part.node.kind === 'groundRow' && part.y === 0))
        return false;
      const ground = toSize(Math.min(1.25 * FLOOR, height / 2));
      return {
        kind: 'groundRow',
        height: ground,
        ground: { kind: 'wall' },
        upper: stretched(node, 1, 1 - ground / height),
      };
    },
    'Grid of windows': ({ node, width, height }) => {
      const [rows, columns] = [height / FLOOR, width / BAY].map((count) => clamp(Math.round(count), 1, 100));
      const cells = [usualElement('window', width / columns, height / rows)];
      return isLeaf(node) && rows * columns > 1 && { kind: 'grid', rows, columns, cells };
    },
    Mirror: halve('width', (side) => ({ kind: 'symmetry', side })),
    Repeat: halve('width', (tree) => ({ kind: 'repetition', count: 2, tree })),
    'Left and right': halve('width', (half) => ({ kind: 'grid', rows: 1, columns: 2, cells: [half, half] })),
    'Above and below': halve('height', (half) => ({ kind: 'grid', rows: 2, columns: 1, cells: [half, half] })),
  },
  Trim: {
    'Running balcony': addBand('balcony'),
    Cornice: addBand('cornice'),
    'Take it off': ({ node }) => node.kind === 'band' && node.tree,
  },
};

/** The rules that fit one of a facade's parts. Each starts from usual parameters, which the user then adjusts. */
export function editsFor(parts: FacadePart[], part: FacadePart): Edit[] {
  const edits = Object.entries(RULES).flatMap(([group, rules]) =>
    Object.entries(rules).flatMap(([label, rule]) => {
      const node = rule(part, parts);
      return node ? { group, label, tree: replaceAt(parts[0].node, part.path, node) } : [];
    }),
  );
  return [...edits, ...cellEdits(lineageOf(parts, part))].filter(({ tree }) => treeSchema.safeParse(tree).success);
}

function isLeaf(node: FacadeTree): boolean {
  return node.kind === 'wall' || isElement(node);
}

function fill(kind: FacadeElement['kind']): Rule {
  return ({ node, path, width, height }, parts) => {
    if (!isLeaf(node) || node.kind === kind) return false;
    if (kind !== 'window' && occurrencesOf(parts, path).some(({ y }) => y > HIGHEST_DOORSTEP)) return false;
    const usual = usualElement(kind, width, height);
    // It stays over the opening that the user has lined up with the photo.
    return isElement(node) && node.left !== undefined ? { ...usual, left: node.left, width: node.width } : usual;
  };
}

function usualElement(kind: FacadeElement['kind'], cellWidth: number, cellHeight: number): FacadeElement {
  const [width, height] = USUAL_SIZES[kind];
  return { kind, width: toSize(Math.min(width, 0.8 * cellWidth)), height: toSize(Math.min(height, 0.8 * cellHeight)) };
}

function halve(side: 'width' | 'height', join: (half: FacadeTree) => FacadeTree): Rule {
  return (part) =>
    isLeaf(part.node) &&
    part[side] >= 2 * NARROWEST_CELL &&
    join(side === 'width' ? stretched(part.node, 0.5, 1) : stretched(part.node, 1, 0.5));
}

function addBand(band: FacadeBand['band']): Rule {
  return (part, parts) => {
    const edgeOf = ({ y, height }: FacadePart): number => (band === 'cornice' ? y + height : y);
    const hasOne = parts.some(
      (other) =>
        other.node.kind === 'band' &&
        other.node.band === band &&
        (leadsTo(other.path, part.path) || leadsTo(part.path, other.path)) &&
        Math.abs(edgeOf(other) - edgeOf(part)) < NARROWEST_CELL,
    );
    return !hasOne && edgeOf(part) > HIGHEST_DOORSTEP && { kind: 'band', band, tree: part.node };
  };
}
