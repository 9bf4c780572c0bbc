// Boykov, Veksler and Zabih, "Fast approximate energy minimization via graph cuts" (2001): each label in turn takes
// over the set of cells that lowers the energy most.

import type { Energy } from './energy.ts';
import { MinCut } from './min-cut.ts';

const SWEEPS = 3;
/** A face is a sliver below this many square metres, or this many metres of mean width. */
const [LEAST_AREA, LEAST_WIDTH] = [0.6, 0.3];
/** A sliver stays if its best neighbour would cost this much more. */
const MOST_SACRIFICE = 1;

/** Improves `labels`, which names a patch for each cell. */
export function minimise(energy: Energy, labels: number[], patches: number): void {
  for (let sweep = 0, changes = 1; sweep < SWEEPS && changes > 0; sweep++) {
    changes = 0;
    for (let patch = 0; patch < patches; patch++) changes += expand(energy, labels, patch);
  }
  for (let sweep = 0; sweep < SWEEPS && absorbSlivers(energy, labels); sweep++);
}

function expand(energy: Energy, labels: number[], patch: number): number {
  const cells = energy.cellsNear(patch).filter((cell) => labels[cell] !== patch);
  const choices = new Map(cells.map((cell, choice) => [cell, choice]));
  const cut = new MinCut(cells.length);
  for (const [choice, cell] of cells.entries()) {
    cut.addCost(choice, energy.ofCell(cell, patch) - energy.ofCell(cell, labels[cell]));
    for (const seam of energy.seams[cell]) {
      const otherChoice = choices.get(seam.other);
      if (otherChoice !== undefined && otherChoice < choice) continue;
      const now = energy.ofSeam(seam, labels[cell], labels[seam.other]);
      const alone = energy.ofSeam(seam, patch, labels[seam.other]);
      cut.addCost(choice, alone - now);
      if (otherChoice === undefined) continue;
      cut.addCost(otherChoice, -alone);
      cut.addConflict(choice, otherChoice, Math.max(energy.ofSeam(seam, labels[cell], patch) + alone - now, 0));
    }
  }
  const taken = cut.solve();
  for (const choice of taken) labels[cells[choice]] = patch;
  return taken.length;
}

/** Gives each face that is too small to mean anything to the neighbour that suits it best. */
function absorbSlivers(energy: Energy, labels: number[]): boolean {
  const seen = new Set<number>();
  let hasChanged = false;
  for (const [start, label] of labels.entries()) {
    if (seen.has(start)) continue;
    const face = new Set([start]);
    for (const cell of face) {
      seen.add(cell);
      for (const { other } of energy.seams[cell]) if (labels[other] === label) face.add(other);
    }
    const cells = [...face];
    const rim = cells.flatMap((cell) => energy.seams[cell].filter(({ other }) => !face.has(other)));
    const area = sum(cells, (cell) => energy.areas[cell]);
    if (area > LEAST_AREA && area > (LEAST_WIDTH * sum(rim, ({ length }) => length)) / 1.5) continue;
    const costOf = (patch: number): number =>
      sum(cells, (cell) => energy.ofCell(cell, patch)) +
      sum(rim, (seam) => energy.ofSeam(seam, patch, labels[seam.other]));
    const [best] = [...new Set(rim.map(({ other }) => labels[other]))].sort((a, b) => costOf(a) - costOf(b));
    if (best === undefined || costOf(best) > costOf(label) + MOST_SACRIFICE) continue;
    for (const cell of cells) labels[cell] = best;
    hasChanged = true;
  }
  return hasChanged;
}

function sum<T>(items: T[], amountOf: (item: T) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0);
}
