import { Cartesian2, type Cartesian3 } from 'cesium';
import { type Place, placeOf } from '../scene/places.ts';
import type { Pointer } from '../state/pointer.ts';

export interface Tracing {
  hint: string;
  locate(pixel: Cartesian2): Cartesian3 | undefined;
  /** The line ends by itself at this many points. */
  most: number;
  /** Called after each click, and with the pointer's place added as it moves. */
  onChange(places: Place[]): void;
  /** Gets nothing if the user cancels. */
  onEnd(places: Place[] | undefined): void;
}

/** A second click, tap or Enter on the last point ends the line. */
const SAME_PIXELS = 8;

/** Lets the user click out a line on the map. */
export function trace(pointer: Pointer, { hint, locate, most, onChange, onEnd }: Tracing): void {
  const places: Place[] = [];
  let last: Cartesian2 | undefined;
  let hover: number | undefined;
  const end = (result: Place[] | undefined): void => {
    if (hover) cancelAnimationFrame(hover);
    onEnd(result);
  };

  pointer.begin({
    hint,
    onClick(pixel) {
      const point = locate(pixel);
      const place = point && placeOf(point);
      // By keyboard, every click is on the same pixel, and the map moves beneath it.
      const isRepeat = last && Cartesian2.distance(last, pixel) < SAME_PIXELS && isAt(locate(last), places.at(-1));
      if (isRepeat) return pointer.finish();
      if (!place) return;
      last = pixel;
      places.push(place);
      onChange(places);
      if (places.length >= most) pointer.finish();
    },
    onMove(pixel) {
      if (hover) cancelAnimationFrame(hover);
      if (!places.length) return;
      hover = requestAnimationFrame(() => {
        const point = locate(pixel);
        onChange(point ? [...places, placeOf(point)] : places);
      });
    },
    onDone: () => end(places),
    onCancel: () => end(undefined),
  });
}

function isAt(point: Cartesian3 | undefined, place: Place | undefined): boolean {
  return Boolean(
    point && place && placeOf(point).every((value, i) => Math.abs(value - place[i]) < [1e-6, 1e-6, 0.1][i]),
  );
}
