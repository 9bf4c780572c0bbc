import { element } from '../ui/dom.ts';
import type { Renderer, Scene } from './scene.ts';
import type { View } from './view.ts';

const PICTURE = { width: 4096, height: 1536 };

/** Phones have more pixels than their graphics chips can fill. */
const MAX_PIXEL_RATIO = 2;

/** What to draw on a canvas of some size. A picture shows the full circle. */
export type Compose = (width: number, height: number, isPicture: boolean) => [Scene, View];

/** Draws when asked and never otherwise, one frame at a time. */
export class Painter {
  readonly #canvas: HTMLCanvasElement;
  readonly #renderer: Renderer;
  readonly #compose: Compose;
  #last: Promise<unknown> = Promise.resolve();
  #waiting: Promise<void> | undefined;

  constructor(canvas: HTMLCanvasElement, renderer: Renderer, compose: Compose) {
    this.#canvas = canvas;
    this.#renderer = renderer;
    this.#compose = compose;
  }

  /** Resolves once the present state is drawn. */
  paint(): Promise<void> {
    this.#waiting ??= this.#inTurn(async () => {
      await new Promise(requestAnimationFrame);
      this.#waiting = undefined;
      const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
      const { clientWidth, clientHeight } = this.#canvas;
      if (clientWidth && clientHeight)
        await this.#draw(Math.round(clientWidth * ratio), Math.round(clientHeight * ratio));
    });
    return this.#waiting;
  }

  /** A PNG, with the credit in its corner. */
  picture(credit: string): Promise<Blob> {
    return this.#inTurn(async () => {
      const { width, height } = PICTURE;
      const copy = Object.assign(element('canvas'), PICTURE);
      const context = copy.getContext('2d') as CanvasRenderingContext2D;
      await this.#draw(width, height, () => context.drawImage(this.#canvas, 0, 0));
      Object.assign(context, { font: '20px system-ui, sans-serif', textAlign: 'right', fillStyle: '#fff' });
      context.fillText(credit, width - 16, height - 16);
      const blob = await new Promise<Blob | null>((resolve) => copy.toBlob(resolve));
      if (!blob) throw new Error('The browser could not make the picture.');
      return blob;
    });
  }

  /** `capture` runs while the canvas still holds the frame. */
  async #draw(width: number, height: number, capture?: () => void): Promise<void> {
    const canvas = this.#canvas;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    for (let didFit = false; !didFit; ) {
      const drawn = this.#renderer.draw(...this.#compose(width, height, capture !== undefined));
      capture?.();
      didFit = await drawn;
    }
  }

  #inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => {});
    return result;
  }
}
