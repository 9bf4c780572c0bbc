export interface Moves {
  /** The picture is pulled by shares of its width and height. */
  slide(right: number, down: number): void;
  turn(degrees: number): void;
  zoom(factor: number): void;
  /** Towards so many degrees to the right of the heading. */
  step(bearing: number): void;
}

const TURN_DEGREES = 10;
const ZOOM_STEP = 1.25;

/** Drags, pinches, the wheel and the keys. The keys work wherever the focus is in `frame`. */
export function listenForMoves(frame: HTMLElement, canvas: HTMLElement, moves: Moves): void {
  const fingers = new Map<number, PointerEvent>();
  const gap = (a: PointerEvent, b: PointerEvent): number => Math.hypot(a.x - b.x, a.y - b.y) || 1;
  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, event);
  };
  canvas.onpointerup = canvas.onpointercancel = ({ pointerId }) => void fingers.delete(pointerId);
  canvas.onpointermove = (event) => {
    const last = fingers.get(event.pointerId);
    if (!last) return;
    fingers.set(event.pointerId, event);
    const other = [...fingers.values()].find((finger) => finger !== event);
    if (other) moves.zoom(gap(event, other) / gap(last, other));
    else moves.slide((event.x - last.x) / canvas.clientWidth, (event.y - last.y) / canvas.clientHeight);
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    moves.zoom(ZOOM_STEP ** -Math.min(Math.max(event.deltaY / 100, -1), 1));
  };

  frame.addEventListener('keydown', (event) => {
    const sideways = (sign: number): void => (event.shiftKey ? moves.step(sign * 90) : moves.turn(sign * TURN_DEGREES));
    const actions: Record<string, () => void> = {
      ArrowLeft: () => sideways(-1),
      ArrowRight: () => sideways(1),
      ArrowUp: () => moves.step(0),
      ArrowDown: () => moves.step(180),
      PageUp: () => moves.slide(0, 0.1),
      PageDown: () => moves.slide(0, -0.1),
      '+': () => moves.zoom(ZOOM_STEP),
      '=': () => moves.zoom(ZOOM_STEP),
      '-': () => moves.zoom(1 / ZOOM_STEP),
    };
    if (!actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  });
}
