import type { DirectionalLight } from 'cesium';
import { RADIANS } from '../../tiler/geo/ellipsoid.ts';
import { messageOf } from '../../tiler/model/errors.ts';
import type { ViewerContext } from '../context.ts';
import { download } from '../ui/download.ts';
import { showMessage } from '../ui/status.ts';
import { Anchor, walk } from './city/anchor.ts';
import type { Eye } from './city/choose-tiles.ts';
import { groundMesh } from './city/ground-mesh.ts';
import { Surroundings } from './city/surroundings.ts';
import { type Dialog, openDialog } from './dialog.ts';
import { highlighted } from './highlight.ts';
import { openRenderer } from './open-renderer.ts';
import { Painter } from './painter.ts';
import type { Mesh, Renderer, Scene } from './scene.ts';
import { eyeAt } from './standing.ts';
import { HORIZON, SPAN, type Stance, type View, viewFrom, widestSpan } from './view.ts';

const STEP_METRES = 3;

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

/** An open panorama. It closes itself when the user asks, or when its graphics device fails. */
export class Panorama {
  readonly #context: ViewerContext;
  readonly #anchor: Anchor;
  readonly #dialog: Dialog;
  readonly #onClose: () => void;
  readonly #resizes = new ResizeObserver(() => this.paint());
  #stance: Stance;
  #eye: Eye;
  #ground: Mesh[] = [];
  #buildings: Mesh[] = [];
  #renderer: Renderer | undefined;
  #painter: Painter | undefined;
  #surroundings: Surroundings | undefined;
  #loading = new AbortController();
  #isStepping = false;
  #isClosed = false;

  constructor(context: ViewerContext, stance: Stance, eye: Eye, onClose: () => void) {
    this.#context = context;
    this.#stance = stance;
    this.#eye = eye;
    this.#onClose = onClose;
    this.#anchor = new Anchor(eye);
    this.#dialog = openDialog(
      {
        turn: (degrees) => this.#change({ heading: this.#stance.heading + degrees }),
        slide: (right, down) => {
          const { heading, horizon } = this.#stance;
          this.#change({ heading: heading - right * this.#span, horizon: horizon + down });
        },
        zoom: (factor) => this.#change({ span: this.#span / factor }),
        setWireframe: (wireframe) => this.#change({ wireframe }),
        step: (bearing) => void this.#step(bearing).catch(this.#say),
        save: () => void this.#save().catch(this.#say),
        close: () => this.#close(),
      },
      stance.wireframe,
    );
    this.#dialog.showLoading(true);
    this.#change({});
    this.#start().catch(this.#fail);
  }

  /** Reads the city afresh, as a new revision needs. */
  reload(): void {
    if (!this.#renderer) return;
    this.#surroundings = new Surroundings(this.#context.city.tilesetUrl, this.#anchor, this.#renderer.budget);
    void this.#load();
  }

  get #span(): number {
    const { clientWidth, clientHeight } = this.#dialog.canvas;
    return Math.min(this.#stance.span, widestSpan(clientWidth, clientHeight));
  }

  async #start(): Promise<void> {
    const { canvas } = this.#dialog;
    this.#renderer = await openRenderer(canvas, this.#fail);
    if (this.#isClosed) return this.#renderer.destroy();
    this.#painter = new Painter(canvas, this.#renderer, (...size) => this.#compose(...size));
    this.#resizes.observe(canvas);
    this.reload();
  }

  async #load(): Promise<void> {
    this.#loading.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    this.#dialog.showLoading(true);
    try {
      const ground = await groundMesh(this.#context.ground, this.#eye, this.#anchor);
      signal.throwIfAborted();
      this.#ground = [ground];
      let painted = this.paint();
      for await (const buildings of this.#surroundings?.load(this.#eye, signal) ?? []) {
        this.#buildings = buildings;
        painted = this.paint();
      }
      await painted;
    } catch (error) {
      if (!signal.aborted) this.#say(error);
    }
    if (!signal.aborted) this.#dialog.showLoading(false);
  }

  #change(changes: Partial<Stance>): void {
    if (this.#isClosed) return;
    const { lon, lat, heading, span, horizon, wireframe } = { ...this.#stance, ...changes };
    this.#stance = {
      lon: +lon.toFixed(7),
      lat: +lat.toFixed(7),
      heading: +(((heading % 360) + 360) % 360).toFixed(2),
      span: +clamp(span, SPAN.least, SPAN.most).toFixed(2),
      horizon: +clamp(horizon, HORIZON.least, HORIZON.most).toFixed(4),
      wireframe,
    };
    this.#context.link.write('panorama', this.#stance);
    this.#dialog.showHeading(this.#stance.heading);
    void this.paint();
  }

  async #step(bearing: number): Promise<void> {
    if (this.#isStepping) return;
    this.#isStepping = true;
    const place = walk(this.#eye, (this.#stance.heading + bearing) * RADIANS, STEP_METRES);
    const eye = await eyeAt(this.#context, place).finally(() => {
      this.#isStepping = false;
    });
    this.#dialog.say(eye ? undefined : 'A building is in the way.');
    if (!eye || this.#isClosed) return;
    this.#eye = eye;
    this.#change(place);
    void this.#load();
  }

  async #save(): Promise<void> {
    const { city, manifest } = this.#context;
    const picture = await this.#painter?.picture(manifest.attribution.join(' · ')).finally(() => this.paint());
    if (picture) download(`${city.name}-panorama.png`, picture);
  }

  #compose(width: number, height: number, isPicture: boolean): [Scene, View] {
    const { widget, selection } = this.#context;
    const { x, y, z } = (widget.scene.light as DirectionalLight).direction;
    const stance = isPicture ? { ...this.#stance, span: SPAN.most } : this.#stance;
    const meshes = [...this.#buildings.map((mesh) => highlighted(mesh, selection.levels)), ...this.#ground];
    return [
      { meshes, sun: this.#anchor.direction([-x, -y, -z]), wireframe: stance.wireframe },
      viewFrom(this.#anchor.place(this.#eye, this.#eye.height), stance, width, height),
    ];
  }

  async paint(): Promise<void> {
    await this.#painter?.paint().catch(this.#fail);
  }

  readonly #say = (error: unknown): void => this.#dialog.say(messageOf(error));

  readonly #fail = (error: unknown): void => {
    if (!this.#isClosed) showMessage(messageOf(error));
    this.#close();
  };

  #close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#loading.abort();
    this.#resizes.disconnect();
    this.#renderer?.destroy();
    this.#dialog.remove();
    this.#context.link.write('panorama', undefined);
    this.#onClose();
  }
}
