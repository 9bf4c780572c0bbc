import type { NearbyBody } from '../../src/server/api.ts';
import type { ViewerContext } from '../context.ts';
import type { Place } from './city/anchor.ts';
import type { Eye } from './city/choose-tiles.ts';

const EYE_HEIGHT = 1.7;

/** Metres to keep from a wall. */
const ELBOW_ROOM = 0.3;

/** The eye of someone who stands at a place, or nothing if it would be in a building. One can stand under a bridge. */
export async function eyeAt({ city, ground }: ViewerContext, { lon, lat }: Place): Promise<Eye | undefined> {
  const [bytes, groundHeight] = await Promise.all([
    city.bytes(`nearby?lon=${lon.toFixed(8)}&lat=${lat.toFixed(8)}&radius=${ELBOW_ROOM}`),
    ground.heightAt(lon, lat),
  ]);
  const { buildings }: NearbyBody = JSON.parse(new TextDecoder().decode(bytes));
  const height = groundHeight + EYE_HEIGHT;
  // The ground is smooth, so on a slope a building can start a little above it.
  const isInside = buildings.some(({ bounds }) => bounds.base < height + EYE_HEIGHT && bounds.top > height);
  return isInside ? undefined : { lon, lat, height };
}
