import { type Camera, Cartesian2, Cartesian3, HeadingPitchRange, Matrix4, type Scene, Transforms } from 'cesium';
import type { ViewerContext } from '../context.ts';
import { groundAt } from '../scene/places.ts';

const ARROWS: Record<string, [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOMS: Record<string, number> = { '+': 0.8, '=': 0.8, '-': 1.25, _: 1.25 };

/** A step, as a share of the distance to what the camera looks at. */
const STRIDE = 0.04;
const TURN = (5 * Math.PI) / 180;
const PITCH = { least: (-89 * Math.PI) / 180, most: (-2 * Math.PI) / 180 };
const RANGE = { least: 5, most: 2e7 };

/** Arrows move the map, Shift and arrows turn and tilt it, plus and minus zoom. */
export function steerByKeys({ widget: { canvas, scene } }: ViewerContext): void {
  Object.assign(canvas, {
    tabIndex: 0,
    role: 'application',
    ariaLabel: 'Map. Arrows move, Shift and arrows turn, plus and minus zoom, Enter clicks the middle.',
  });
  canvas.addEventListener('keydown', (event) => {
    const [arrow, zoom] = [ARROWS[event.key], ZOOMS[event.key]];
    if ((!arrow && !zoom) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const { camera } = scene;
    camera.cancelFlight();
    const target = lookedAt(scene);
    const orbit = new HeadingPitchRange(camera.heading, camera.pitch, Cartesian3.distance(camera.positionWC, target));
    if (zoom) {
      orbit.range = clamp(orbit.range * zoom, RANGE);
    } else if (event.shiftKey) {
      orbit.heading += TURN * arrow[0];
      orbit.pitch = clamp(orbit.pitch + TURN * arrow[1], PITCH);
    } else {
      stepOverGround(target, camera, arrow, STRIDE * orbit.range);
    }
    camera.lookAt(target, orbit);
    camera.lookAtTransform(Matrix4.IDENTITY);
  });
}

/** The ground in the middle of the map, or a point in the air ahead if that is sky or far away. */
function lookedAt(scene: Scene): Cartesian3 {
  const { camera, canvas, globe } = scene;
  const altitude = camera.positionCartographic.height - (globe.getHeight(camera.positionCartographic) ?? 0);
  const farthest = Math.max(10 * altitude, 50);
  const ground = groundAt(scene, new Cartesian2(canvas.clientWidth / 2, canvas.clientHeight / 2));
  if (ground && Cartesian3.distance(ground, camera.positionWC) <= farthest) return ground;
  const ahead = Cartesian3.multiplyByScalar(camera.directionWC, farthest, new Cartesian3());
  return Cartesian3.add(camera.positionWC, ahead, ahead);
}

function stepOverGround(point: Cartesian3, { heading }: Camera, [right, ahead]: number[], metres: number): void {
  const [sin, cos] = [metres * Math.sin(heading), metres * Math.cos(heading)];
  const step = new Cartesian3(right * cos + ahead * sin, ahead * cos - right * sin, 0);
  Matrix4.multiplyByPoint(Transforms.eastNorthUpToFixedFrame(point), step, point);
}

function clamp(value: number, { least, most }: { least: number; most: number }): number {
  return Math.min(Math.max(value, least), most);
}
