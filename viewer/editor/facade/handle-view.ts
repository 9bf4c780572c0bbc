import { byId, element } from '../../ui/dom.ts';
import { type Handle, handlesOf } from '../tree/handles.ts';
import { lineageOf, type Point, replaceAt } from '../tree/paths.ts';
import type { Size } from './draft.ts';
import type { Workbench } from './workbench.ts';

/** Pixels. A press that moves less is a click on what lies below. */
const DRAG_THRESHOLD = 4;
const NUDGE_METRES = { plain: 0.05, shifted: 0.25 };
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Lets the user drag and nudge the lines of the selected part, and of the parts around it. */
export function addHandles(
  bench: Workbench,
  pointOf: (event: MouseEvent) => Point,
  onClick: (event: MouseEvent) => void,
): void {
  const layer = byId('handles');

  function drag(handle: Handle, grip: HTMLElement, start: PointerEvent): void {
    if (start.button !== 0 || !start.isPrimary) return;
    const { tree } = bench.draft;
    const from = pointOf(start);
    let hasMoved = false;
    grip.setPointerCapture(start.pointerId);
    grip.onpointermove = (event) => {
      hasMoved ||= Math.hypot(event.x - start.x, event.y - start.y) >= DRAG_THRESHOLD;
      if (!hasMoved || !event.isPrimary) return;
      const { x, y } = pointOf(event);
      bench.setTree(replaceAt(tree, handle.path, handle.moved(x - from.x, y - from.y)), start);
    };
    grip.onpointerup = (event) => void (hasMoved || onClick(event));
    grip.onlostpointercapture = () => Object.assign(grip, { onpointermove: null, onpointerup: null });
  }

  function nudge(handle: Handle, event: KeyboardEvent): void {
    if (!ARROWS[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [right, up] = ARROWS[event.key].map((sign) => sign * NUDGE_METRES[event.shiftKey ? 'shifted' : 'plain']);
    if ((handle.axis === 'x' && up) || (handle.axis === 'y' && right)) return;
    bench.setTree(replaceAt(bench.draft.tree, handle.path, handle.moved(right, up)), `${handle.path} ${handle.label}`);
  }

  bench.onChange(() => {
    const handles = lineageOf(bench.parts, bench.selected).flatMap(handlesOf);
    // The elements stay, and with them the focus and a pointer's capture.
    while (layer.children.length > handles.length) layer.lastChild?.remove();
    for (const [i, handle] of handles.entries()) {
      const grip = (layer.children[i] as HTMLElement) ?? layer.appendChild(element('div'));
      place(grip, handle, bench.draft);
      grip.onpointerdown = (event) => drag(handle, grip, event);
      grip.onkeydown = (event) => nudge(handle, event);
    }
  });
}

function place(grip: HTMLElement, { label, axis, box }: Handle, wall: Size): void {
  const percent = (share: number): string => `${100 * share}%`;
  const metres = (axis === 'y' ? box.y : box.x).toFixed(2);
  Object.assign(grip, {
    className: `handle ${axis}`,
    tabIndex: 0,
    role: 'slider',
    ariaLabel: label,
    ariaOrientation: axis === 'y' ? 'vertical' : 'horizontal',
    ariaValueMax: String(axis === 'y' ? wall.height : wall.width),
    ariaValueNow: metres,
    ariaValueText: axis === 'both' ? `${metres} m across, ${box.y.toFixed(2)} m up` : `${metres} m`,
  });
  Object.assign(grip.style, {
    left: percent(box.x / wall.width),
    bottom: percent(box.y / wall.height),
    width: percent(box.width / wall.width),
    height: percent(box.height / wall.height),
  });
}
