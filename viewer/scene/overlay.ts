import { Cartesian3, Matrix4, type PerspectiveFrustum, type Scene } from 'cesium';
import { byId, svgElement } from '../ui/dom.ts';

/** Lines through points of the world, with a dot on each point. */
export interface Figure {
  points: Cartesian3[];
  isClosed?: boolean;
  labels?: { at: Cartesian3; text: string }[];
}

/** Metres before the eye at which lines are cut off. */
const NEAR = 0.5;

/** Draws figures over the map, where no building hides them, and keeps them in place as the camera moves. */
export class Overlay {
  readonly #scene: Scene;
  readonly #group: SVGElement;
  #figures: Figure[] = [];

  constructor(scene: Scene, className: string) {
    this.#scene = scene;
    this.#group = svgElement('g', { class: className });
    byId('overlay').append(this.#group);
    scene.postRender.addEventListener(() => this.#figures.length && this.#draw());
  }

  show(figures: Figure[]): void {
    this.#figures = figures;
    this.#draw();
  }

  #draw(): void {
    const { camera, canvas } = this.#scene;
    const { fovy = 1 } = camera.frustum as PerspectiveFrustum;
    const focalLength = canvas.clientHeight / 2 / Math.tan(fovy / 2);
    const toEye = (point: Cartesian3): Cartesian3 =>
      Matrix4.multiplyByPoint(camera.viewMatrix, point, new Cartesian3());
    const toScreen = ({ x, y, z }: Cartesian3): [number, number] => [
      canvas.clientWidth / 2 - (focalLength * x) / z,
      canvas.clientHeight / 2 + (focalLength * y) / z,
    ];

    const shapes = this.#figures.flatMap(({ points, isClosed = false, labels = [] }) => {
      const corners = points.map(toEye);
      const strokes = strokesInFront(corners, isClosed).map((stroke) => stroke.map(toScreen).join(' '));
      const lines = strokes.map((points) => svgElement(isClosed ? 'polygon' : 'polyline', { points }));
      const dots = corners.filter(isInFront).map(toScreen);
      const texts = labels.flatMap(({ at, text }) => {
        const [x, y] = toScreen(toEye(at));
        return isInFront(toEye(at)) ? [svgElement('text', { x, y }, text)] : [];
      });
      return [...lines, ...dots.map(([cx, cy]) => svgElement('circle', { cx, cy, r: 4 })), ...texts];
    });
    this.#group.replaceChildren(...shapes);
  }
}

function isInFront({ z }: Cartesian3): boolean {
  return z <= -NEAR;
}

/** What lies before the eye. An open line may fall into pieces; a closed one stays one polygon. */
function strokesInFront(corners: Cartesian3[], isClosed: boolean): Cartesian3[][] {
  const strokes: Cartesian3[][] = [[]];
  for (const [i, corner] of corners.entries()) {
    const previous = i > 0 || isClosed ? corners.at(i - 1) : undefined;
    if (previous && isInFront(previous) !== isInFront(corner)) {
      if (isInFront(corner) && !isClosed) strokes.push([]);
      const share = (-NEAR - previous.z) / (corner.z - previous.z);
      strokes.at(-1)?.push(Cartesian3.lerp(previous, corner, share, new Cartesian3()));
    }
    if (isInFront(corner)) strokes.at(-1)?.push(corner);
  }
  return strokes.filter((stroke) => stroke.length > 1);
}
