// Luboschik and Schumann, "Discovering the Covered: Ghost-Views in Information Visualization", WSCG 2008.
// The paper looks its map up while drawing each occluder. Here the map holds the selection's colour and distance too,
// so one pass over the finished picture does the same for tiles and ground alike, and needs no sorting.
import { Cartesian2 } from 'cesium';
import type { ViewerContext } from '../context.ts';
import { type Command, type FrameState, type PassState, renderer } from '../scene/internals.ts';
import { ImportanceMap } from './importance-map.ts';
import { revealCommand } from './reveal.ts';
import { SelectedFeatures } from './selected-features.ts';
import { StandIns } from './stand-ins.ts';

const ENDLESS = 1e12;

/** A primitive of the scene that keeps the selection visible. */
export class GhostView {
  isOn = true;
  /** From 0, a ghost, to 1, a cutaway. */
  strength = 0.4;
  readonly #viewer: ViewerContext;
  readonly #map = new ImportanceMap();
  readonly #features = new SelectedFeatures();
  readonly #standIns = new StandIns();
  readonly #reach = new Cartesian2();
  #reveal: Command | undefined;
  #holdsMemory = false;

  constructor(viewer: ViewerContext) {
    this.#viewer = viewer;
  }

  /** CesiumJS calls this for each frame. The work waits until the frame's tiles are all known, and drawn. */
  update(frame: FrameState): void {
    if (!frame.passes.render) return;
    const { selection, tileset } = this.#viewer;
    if (!this.isOn || selection.levels.size === 0 || !tileset.show) {
      if (this.#holdsMemory) this.destroy();
      return;
    }
    this.#holdsMemory = true;

    let map: PassState | undefined;
    let frustumsDrawn = 0;
    // Only a ClearCommand runs as it is in every frustum, far to near, and has no say in where they lie.
    const command = new renderer.ClearCommand({ pass: renderer.Pass.OPAQUE });
    command.execute = (context, scene) => {
      map ??= this.#beginMap(frame);
      this.#features.draw(context, map);

      const splits = frame.frustumSplits.with(0, 0).with(-1, ENDLESS);
      const far = splits.length - ++frustumsDrawn;
      Cartesian2.fromElements(splits[far - 1], splits[far], this.#reach);
      this.#reveal ??= revealCommand(context, {
        ...this.#map.uniforms,
        u_strength: () => this.strength,
        u_isLogDepth: () => frame.useLogDepth,
        u_reach: () => this.#reach,
      });
      this.#reveal.execute(context, scene);
    };
    frame.commandList.push(command);
  }

  isDestroyed(): boolean {
    return false;
  }

  /** Frees the GPU's memory. The next frame with a selection takes what it needs again. */
  destroy(): void {
    for (const part of [this.#map, this.#features, this.#standIns]) part.release();
    this.#holdsMemory = false;
  }

  #beginMap(frame: FrameState): PassState {
    const { selection, tileset } = this.#viewer;
    const map = this.#map.begin(frame.context);
    this.#features.update(frame, tileset, selection.levels);
    this.#standIns.draw(frame, map, selection, this.#features.present);
    return map;
  }
}
