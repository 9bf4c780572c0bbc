import { Cartesian2 } from 'cesium';
import type { ViewerContext } from '../context.ts';

/** A press that moves farther than this drags the map. */
const CLICK_PIXELS = { mouse: 5, touch: 12 };

/** Turns the mouse, a finger and the keys into clicks for the tools. Enter clicks the middle of the map. */
export function routeInput({ widget: { canvas }, pointer, toolbox, selection }: ViewerContext): void {
  const positionOf = (event: MouseEvent): Cartesian2 => new Cartesian2(event.offsetX, event.offsetY);
  const isAdding = (event: MouseEvent | KeyboardEvent): boolean => event.shiftKey || event.ctrlKey || event.metaKey;

  let press: Cartesian2 | undefined;
  canvas.addEventListener('pointerdown', (event) => {
    press = event.isPrimary && event.button === 0 ? positionOf(event) : undefined;
  });
  canvas.addEventListener('pointermove', (event) => {
    const slack = event.pointerType === 'mouse' ? CLICK_PIXELS.mouse : CLICK_PIXELS.touch;
    if (press && Cartesian2.distance(press, positionOf(event)) > slack) press = undefined;
    if (!event.buttons) pointer.move(positionOf(event));
  });
  canvas.addEventListener('pointerup', (event) => {
    if (press) pointer.click({ position: press, isAdding: isAdding(event) });
    press = undefined;
  });
  // A tap's click comes afterwards, and would press whatever the tap has brought up under the finger.
  canvas.addEventListener('touchend', (event) => event.cancelable && event.preventDefault());
  canvas.addEventListener('dblclick', () => pointer.finish());

  canvas.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    // If the click gives the focus back to a button, the same key would press that.
    event.preventDefault();
    const position = new Cartesian2(canvas.clientWidth / 2, canvas.clientHeight / 2);
    pointer.click({ position, isAdding: isAdding(event) });
  });
  addEventListener('keydown', ({ key, defaultPrevented }) => {
    if (key !== 'Escape' || defaultPrevented) return;
    if (pointer.isBusy) pointer.cancel();
    else if (!toolbox.close()) selection.clear();
  });
}
