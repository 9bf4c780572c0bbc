import { listenForMoves } from '../../panorama/gestures.ts';
import { byId } from '../../ui/dom.ts';
import { formatNumber } from '../../ui/units.ts';
import { clamp } from '../tree/measures.ts';
import type { Fault, Job, Model } from './job.ts';
import { cameraOf, firstOrbitOf, type Orbit } from './orbit.ts';
import { Renderer } from './renderer.ts';
import { Runner } from './runner.ts';

/** The 3D view of both tabs. It draws only when something has changed, and keeps its model through a fault. */
export class Preview {
  readonly #canvas = byId('preview-canvas') as HTMLCanvasElement;
  readonly #runner = new Runner();
  /** By where each began, so that each wall keeps the view that the user gave it. */
  readonly #orbits = new Map<string, Orbit>();
  #orbit: Orbit | undefined;
  #renderer: Renderer | undefined;
  #shown: { model: Model; pictures: Map<string, ImageBitmap> } | undefined;
  #frame: number | undefined;

  constructor() {
    const canvas = this.#canvas;
    this.#connect();
    canvas.addEventListener('webglcontextlost', (event) => event.preventDefault());
    canvas.addEventListener('webglcontextrestored', () => this.#connect());
    new ResizeObserver(() => this.#redraw()).observe(canvas);
    listenForMoves(canvas, canvas, {
      slide: (right, down) => this.#move(-4 * right, 3 * down, 1),
      turn: (degrees) => this.#move((degrees * Math.PI) / 180, 0, 1),
      step: (bearing) => this.#move(0, 0.15 * Math.cos((bearing * Math.PI) / 180), 1),
      zoom: (factor) => this.#move(0, 0, factor),
    });
  }

  /** `pictures` are the textures by name. `report` hears how it went, unless a later job has made that moot. */
  show(job: Job, pictures: Map<string, ImageBitmap>, report: (fault?: Fault) => void): void {
    byId('preview').ariaBusy = 'true';
    this.#runner.run(job, (outcome) => {
      if ('model' in outcome) {
        const first = firstOrbitOf(job);
        this.#orbit = this.#orbits.get(JSON.stringify(first)) ?? { ...first };
        this.#orbits.set(JSON.stringify(first), this.#orbit);
        this.#shown = { model: outcome.model, pictures };
        this.#load();
      }
      if (this.#runner.isBusy) return;
      byId('preview').ariaBusy = 'false';
      report('fault' in outcome ? outcome.fault : undefined);
    });
  }

  #connect(): void {
    const gl = this.#canvas.getContext('webgl2');
    if (gl) this.#renderer = new Renderer(gl);
    else byId('preview-note').textContent = 'The preview needs WebGL 2, which this browser lacks.';
    this.#load();
  }

  #load(): void {
    if (!this.#shown || !this.#renderer) return;
    const { model, pictures } = this.#shown;
    this.#renderer.load(model.batches, pictures);
    const triangles = model.batches.reduce((sum, { indices }) => sum + indices.length / 3, 0);
    byId('preview-note').textContent = `${formatNumber(triangles)} triangles`;
    this.#redraw();
  }

  #move(turn: number, tilt: number, factor: number): void {
    const orbit = this.#orbit;
    if (!orbit) return;
    orbit.heading += turn;
    orbit.pitch = clamp(orbit.pitch + tilt, -0.3, 1.5);
    orbit.zoom = clamp(orbit.zoom * factor, 0.5, 12);
    this.#redraw();
  }

  #redraw(): void {
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      const canvas = this.#canvas;
      const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
        Math.round(side * Math.min(devicePixelRatio, 2)),
      );
      if (!this.#shown || !this.#orbit || !width || !height) return;
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      this.#renderer?.draw(cameraOf(this.#orbit, this.#shown.model, width / height));
    });
  }
}
