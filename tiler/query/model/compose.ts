import { readStylist, withTextures } from '../../detail/stylist.ts';
import { Neighbourhood } from '../../lod/covers.ts';
import { type CitySource, readManifest } from '../../model/source.ts';
import type { Sketch } from '../index/sketch.ts';
import { QUERY_LIMITS } from '../limits.ts';
import { Budget } from './budget.ts';
import { type FacadeLevel, type Figure, figureOf, tryPlan } from './figure.ts';
import { neighboursOf, recordsOf, takeTextures } from './gather.ts';
import { emptySceneBytes, pieceBytes, type Scene } from './glb.ts';
import type { Origin } from './piece.ts';

/** A triangle takes more than this, so an estimate can tell what need not be tried. */
const LEAST_TRIANGLE_BYTES = 30;
/** How long the work goes on before other requests get a turn. */
const BREATH_MILLISECONDS = 10;

/**
 * Fits buildings, given nearest first, into a GLB's bytes. Each gets its mass, as far as the bytes go.
 * What is left buys detail, from the nearest outwards.
 */
export async function composeScene(
  source: CitySource,
  sketches: Sketch[],
  origin: Origin,
  bytes: number,
): Promise<Scene> {
  const breathe = breather();
  const [manifest, neighbours] = await Promise.all([readManifest(source), neighboursOf(source, sketches)]);
  const all = [...sketches, ...neighbours];
  const [stylist, records] = await Promise.all([readStylist(source, manifest), recordsOf(source, all)]);
  const textures = await takeTextures(
    source,
    sketches.flatMap((sketch) => records.get(sketch) ?? []),
  );
  const plans = [];
  for (const sketch of all) {
    plans.push(tryPlan(records.get(sketch) ?? sketch));
    await breathe();
  }
  const sound = plans.filter((plan) => plan !== undefined);
  const styling = sound[0] && { style: stylist.style, neighbourhood: new Neighbourhood(sound) };

  const { attribution } = manifest;
  const images = withTextures(stylist.images, textures);
  const budget = new Budget(bytes - emptySceneBytes(attribution), images);
  const figures: Figure[] = [];
  let [complete, surfaceBytes] = [true, 0];
  for (const [i, sketch] of sketches.entries()) {
    const plan = plans[i];
    const figure = plan && figureOf(sketch, plan, origin, styling);
    if (!figure?.mass.primitives.length) continue;
    complete = budget.buy(figures.length, figure.mass);
    if (!complete) break;
    // Surfaces that no budget could reach need not be held.
    figures.push(surfaceBytes > bytes ? { mass: figure.mass } : figure);
    surfaceBytes += pieceBytes(figure.surfaces ?? figure.mass) - pieceBytes(figure.mass);
    await breathe();
  }
  await buyDetail(figures, budget, Math.max(Math.min(surfaceBytes, budget.left / 2), 0), breathe);
  return { origin, pieces: budget.pieces, complete, attribution, images };
}

/** The first building that cannot afford a level ends that level. Facades leave `reserve` for the roofs behind them. */
async function buyDetail(figures: Figure[], budget: Budget, reserve: number, breathe: () => unknown): Promise<void> {
  const levels: FacadeLevel[] = ['relief', 'openings'];
  for (const [place, { mass, surfaces, facades }] of figures.entries()) {
    if (!surfaces) continue;
    reserve = Math.max(reserve - (pieceBytes(surfaces) - pieceBytes(mass)), 0);
    const buyFacades = (level: FacadeLevel): boolean => {
      if (!facades || facades.triangles[level] > QUERY_LIMITS.facadeTriangles) return false;
      if (facades.triangles[level] * LEAST_TRIANGLE_BYTES <= budget.left) {
        const piece = facades.derive(level);
        if (!piece) return false;
        if (budget.buy(place, piece, reserve)) return true;
      }
      levels.splice(levels.indexOf(level), 1);
      return false;
    };
    if (![...levels].some(buyFacades) && !budget.buy(place, surfaces)) return;
    await breathe();
  }
}

function breather(): () => Promise<void> {
  let last = Date.now();
  return async () => {
    if (Date.now() - last < BREATH_MILLISECONDS) return;
    await new Promise((resolve) => setTimeout(resolve));
    last = Date.now();
  };
}
