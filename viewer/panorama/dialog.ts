import { field, iconButton, input, note } from '../ui/controls.ts';
import { byId, element } from '../ui/dom.ts';
import { listenForMoves, type Moves } from './gestures.ts';

const COMPASS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];
const HELP = 'Drag or use the arrow keys to turn and to step. Page Up and Page Down tilt, plus and minus zoom.';

export interface Actions extends Moves {
  setWireframe(isOn: boolean): void;
  save(): void;
  close(): void;
}

export interface Dialog {
  canvas: HTMLCanvasElement;
  showHeading(degrees: number): void;
  showLoading(isLoading: boolean): void;
  /** Without a text, the last message goes. */
  say(text?: string): void;
  remove(): void;
}

/** The panorama's canvas and controls, over the whole page. */
export function openDialog(actions: Actions, wireframe: boolean): Dialog {
  const canvas = Object.assign(element('canvas'), { tabIndex: 0, autofocus: true, ariaLabel: HELP });
  const heading = element('output');
  const message = Object.assign(note(), { className: 'toast' });
  const wires = input('checkbox', { checked: wireframe });
  wires.onchange = () => actions.setWireframe(wires.checked);
  const card = (className: string, ...children: Node[]): HTMLElement =>
    Object.assign(element('div', ...children), { className: `card ${className}` });

  const dialog = element(
    'dialog',
    canvas,
    card(
      'bar',
      field('Wireframe', wires),
      iconButton('Save as a picture', 'M10 3v10M6 9l4 4 4-4M4 17h12', actions.save),
      iconButton('Close the panorama', 'M5 5l10 10M15 5L5 15', actions.close),
    ),
    card(
      'steps',
      iconButton('Step back', 'M5 8l5 5 5-5', () => actions.step(180)),
      heading,
      iconButton('Step forward', 'M5 12l5-5 5 5', () => actions.step(0)),
    ),
    message,
    element('footer', byId('credits').textContent ?? ''),
  );
  Object.assign(dialog, { id: 'panorama', ariaLabel: 'Street panorama', onclose: actions.close });
  dialog.onkeydown = (event) => {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    actions.close();
  };
  listenForMoves(dialog, canvas, actions);
  document.body.append(dialog);
  dialog.showModal();

  return {
    canvas,
    showHeading(degrees) {
      heading.value = `${COMPASS[Math.round(degrees / 45) % 8]} ${Math.round(degrees) % 360}°`;
    },
    showLoading(isLoading) {
      dialog.ariaBusy = String(isLoading);
    },
    say(text = '') {
      message.textContent = text;
    },
    remove() {
      // Closing gives the focus back.
      dialog.close();
      dialog.remove();
    },
  };
}
