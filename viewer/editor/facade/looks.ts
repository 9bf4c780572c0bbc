import { FACADE_PAINTS } from '../../../tiler/grammar/derive/facade-tree.ts';
import { PALETTE } from '../../../tiler/model/palette.ts';
import { button, field, input, row } from '../../ui/controls.ts';
import { byId } from '../../ui/dom.ts';
import { absentDraft, resized } from './draft.ts';
import type { Workbench } from './workbench.ts';

const hex = (colour: number): string => `#${colour.toString(16).padStart(6, '0')}`;

/** Each paint's name, and what its picker starts from while the style decides. */
const PAINTS = {
  wall: ['Wall', hex(PALETTE.wall)],
  ground: ['Ground', hex(PALETTE.wall)],
  glass: ['Glass', hex(PALETTE.window)],
  door: ['Doors', hex(PALETTE.door)],
  rail: ['Rails', '#2c3033'],
};

/** What belongs to the whole wall: its paints, its texture and, if it is of no building, its size. */
export function showLooks(bench: Workbench): void {
  const pickers = FACADE_PAINTS.map((paint) => {
    const picker = input('color');
    picker.oninput = () => bench.change({ paints: { ...bench.draft.paints, [paint]: picker.value } }, picker);
    return { paint, picker };
  });
  const sides = (['width', 'height'] as const).map((side) => {
    const control = input('number', { min: 1, step: 0.5 });
    control.onchange = () =>
      control.valueAsNumber >= 1
        ? bench.commit(resized(bench.draft, { ...bench.draft, [side]: control.valueAsNumber }))
        : bench.refresh();
    return { side, control };
  });
  const textured = input('checkbox');
  textured.onchange = () => bench.change({ isTextured: textured.checked });
  const textureField = field('Show the photo on the wall', textured);
  const unpaint = button("The style's paints", () => bench.change({ paints: undefined }));
  const remove = button('Remove facade', () => bench.commit(absentDraft(bench.draft)));

  byId('looks').append(
    ...(bench.wall.view ? [] : [row(...sides.map(({ side, control }) => field(`Wall ${side}, m`, control)))]),
    row(...pickers.map(({ paint, picker }) => field(PAINTS[paint][0], picker))),
    textureField,
    row(unpaint, remove),
  );
  bench.onChange(() => {
    const { draft } = bench;
    for (const { paint, picker } of pickers) {
      picker.value = draft.paints?.[paint] ?? PAINTS[paint][1];
      picker.classList.toggle('unset', !draft.paints?.[paint]);
    }
    for (const { side, control } of sides) control.value = draft[side].toFixed(1);
    textured.checked = draft.isTextured;
    textureField.hidden = !draft.photo && !draft.cleaned;
    unpaint.disabled = !draft.paints;
    remove.disabled = Boolean(draft.isAbsent);
  });
}
