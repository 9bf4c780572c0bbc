import { type FacadeElement, type FacadeTree, partsOf } from './facade-tree.ts';

/** Metres from the facade's lower left corner. */
export interface FacadeBox {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** One occurrence of a node, with the region that it fills. */
export interface FacadePart extends FacadeBox {
  node: FacadeTree;
  /** The keys that lead from the root to the node. */
  path: (string | number)[];
  /** Whether the node's left is the facade's right. */
  mirrored: boolean;
  /** Of a window, door or shop: where it lies, cut to its cell. */
  opening?: FacadeBox;
}

/** Lays a tree out on a wall. Each part comes before the parts inside it; a region that gets no room is left out. */
export function partsOfFacade(tree: FacadeTree, width: number, height: number): FacadePart[] {
  const parts: FacadePart[] = [];
  const visit = (part: FacadePart): void => {
    if (part.width <= 0 || part.height <= 0) return;
    parts.push(isElement(part.node) ? { ...part, opening: openingOf(part.node, part) } : part);
    for (const child of childrenOf(part)) visit(child);
  };
  visit({ node: tree, path: [], x: 0, y: 0, width, height, mirrored: false });
  return parts;
}

export function isElement(node: FacadeTree): node is FacadeElement {
  return node.kind === 'window' || node.kind === 'door' || node.kind === 'shop';
}

type Span = [from: number, to: number];

function childrenOf(part: FacadePart): FacadePart[] {
  const { node, width, height, mirrored } = part;
  const child = (tree: FacadeTree, keys: FacadePart['path'], across: Span, up: Span = [0, height]): FacadePart => ({
    node: tree,
    path: [...part.path, ...keys],
    ...boxIn(part, across, up),
    mirrored,
  });
  switch (node.kind) {
    case 'band':
      return [child(node.tree, ['tree'], [0, width])];
    case 'groundRow': {
      const top = Math.min(node.height, height);
      return [
        child(node.ground, ['ground'], [0, width], [0, top]),
        child(node.upper, ['upper'], [0, width], [top, height]),
      ];
    }
    case 'symmetry': {
      const side = Math.max(width - (node.middle?.width ?? 0), 0) / 2;
      return [
        child(node.side, ['side'], [0, side]),
        ...(node.middle ? [child(node.middle.tree, ['middle', 'tree'], [side, width - side])] : []),
        { ...child(node.side, ['side'], [width - side, width]), mirrored: !mirrored },
      ];
    }
    case 'repetition':
      return divide(width, node.count).map((across) => child(node.tree, ['tree'], across));
    case 'grid': {
      const columns = divide(width, node.columns);
      return divide(height, node.rows).flatMap((up, row) =>
        columns.map((across, column) => {
          const cell = node.cells.length > 1 ? row * columns.length + column : 0;
          return child(node.cells[cell], ['cells', cell], across, up);
        }),
      );
    }
    default:
      return [];
  }
}

/** Unless the tree says otherwise, an element is centred in its cell, and a door or shop stands on the cell's floor. */
function openingOf({ kind, width, height, left, sill }: FacadeElement, cell: FacadePart): FacadeBox {
  const bottom = sill ?? (kind === 'window' ? undefined : 0);
  return boxIn(cell, within(cell.width, width, left), within(cell.height, height, bottom));
}

/** The spans count from the part's own left, which in a mirrored part is on the right. */
function boxIn({ x, y, width, mirrored }: FacadePart, [left, right]: Span, [bottom, top]: Span): FacadeBox {
  return { x: x + (mirrored ? width - right : left), y: y + bottom, width: right - left, height: top - bottom };
}

function within(room: number, size: number, start = (room - size) / 2): Span {
  const from = Math.min(Math.max(start, 0), room);
  return [from, Math.min(from + size, room)];
}

function divide(length: number, division: number | number[]): Span[] {
  const shares = partsOf(division);
  const unit = length / shares.reduce((sum, share) => sum + share, 0);
  let end = 0;
  return shares.map((share) => {
    const start = end;
    end += share * unit;
    return [start, end];
  });
}
