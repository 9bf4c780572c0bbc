import { type FacadeElement, type FacadeTree, partsOf } from './facade-tree.ts';
import type { Axis, Shape } from './shape.ts';
import { mirroredEnds, sliceOf } from './slice.ts';

type Element = FacadeElement;

/** Takes each piece of the wall, with the element that fills it, if any. */
type Visit = (piece: Shape, element?: Element) => void;

/** Cuts a wall into the pieces that its tree describes. */
export function layOutFacade(tree: FacadeTree, wall: Shape | undefined, visit: Visit): void {
  if (!wall) return;
  const [width, height] = wall.size;
  switch (tree.kind) {
    case 'wall':
      visit(wall);
      break;
    case 'band':
      layOutFacade(tree.tree, wall, visit);
      break;
    case 'groundRow': {
      const top = Math.min(tree.height, height);
      layOutFacade(tree.ground, sliceOf(wall, 1, 0, top, 0), visit);
      layOutFacade(tree.upper, sliceOf(wall, 1, top, height, 1), visit);
      break;
    }
    case 'symmetry': {
      const side = Math.max(width - (tree.middle?.width ?? 0), 0) / 2;
      for (const end of mirroredEnds(wall, 0, side)) layOutFacade(tree.side, end, visit);
      if (tree.middle) layOutFacade(tree.middle.tree, sliceOf(wall, 0, side, width - side, 1), visit);
      break;
    }
    case 'repetition':
      for (const piece of divide(wall, 0, partsOf(tree.count))) layOutFacade(tree.tree, piece, visit);
      break;
    case 'grid': {
      const columns = partsOf(tree.columns);
      for (const [r, row] of divide(wall, 1, partsOf(tree.rows)).entries()) {
        for (const [c, cell] of (row ? divide(row, 0, columns) : []).entries()) {
          layOutFacade(tree.cells[r * columns.length + c] ?? tree.cells[0], cell, visit);
        }
      }
      break;
    }
    default:
      layOutElement(tree, wall, visit);
  }
}

/** Unless the tree says otherwise, an element is centred in its cell, and a door or shop stands on the cell's floor. */
function layOutElement(element: Element, cell: Shape, visit: Visit): void {
  const [left, right] = within(cell.size[0], element.width, element.left);
  const [bottom, top] = within(
    cell.size[1],
    element.height,
    element.sill ?? (element.kind === 'window' ? undefined : 0),
  );
  const band = sliceOf(cell, 1, bottom, top, 0);
  const around = [sliceOf(cell, 1, 0, bottom, 1), sliceOf(cell, 1, top, cell.size[1], 2)];
  if (band) around.push(sliceOf(band, 0, 0, left, 0), sliceOf(band, 0, right, cell.size[0], 1));
  for (const piece of around) if (piece) visit(piece);
  const opening = band && sliceOf(band, 0, left, right, 2);
  if (opening) visit(opening, element);
}

function within(room: number, size: number, start = (room - size) / 2): [from: number, to: number] {
  const from = Math.min(Math.max(start, 0), room);
  return [from, Math.min(from + size, room)];
}

function divide(shape: Shape, axis: Axis, shares: number[]): (Shape | undefined)[] {
  const unit = shape.size[axis] / shares.reduce((sum, share) => sum + share, 0);
  let end = 0;
  return shares.map((share, i) => {
    const start = end;
    end += share * unit;
    return sliceOf(shape, axis, start, end, i);
  });
}
