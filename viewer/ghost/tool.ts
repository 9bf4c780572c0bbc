import * as z from 'zod/mini';
import type { ViewerContext } from '../context.ts';
import { button, field, input, note } from '../ui/controls.ts';
import { element } from '../ui/dom.ts';
import { GhostView } from './ghost-view.ts';
import { groupList, levelChoice } from './group-list.ts';
import { resolveMembers } from './members.ts';
import { levelSchema, linkSelection } from './selection-link.ts';

const TOOL = {
  id: 'ghost',
  label: 'Selection and ghost view',
  icon: 'M7.5 7.5V3h9.5v10h-4.5M3 7.5h9.5V17H3zM7.5 10v.5M7.5 13h.5M10 13h.5',
};

const settingsSchema = z.object({
  on: z.boolean(),
  strength: z.number().check(z.gte(0), z.lte(1)),
  level: levelSchema,
});

/** Keeps selected buildings visible through whatever hides them, and lists them in a panel. */
export function addGhostViews(context: ViewerContext): void {
  const { widget, selection, link, toolbox } = context;
  const view = new GhostView(context);
  widget.scene.primitives.add(view);

  const saved = link.read('ghost', settingsSchema) ?? {
    on: view.isOn,
    strength: view.strength,
    level: selection.level,
  };
  const isOn = input('checkbox', { id: 'ghost-on', checked: saved.on });
  const strength = input('range', { id: 'ghost-strength', min: 0, max: 1, step: 0.05, value: saved.strength });
  const isAdding = input('checkbox', { id: 'ghost-adding' });
  const level = levelChoice(saved.level, change);
  isOn.oninput = strength.oninput = change;
  isAdding.oninput = apply;

  function apply(): void {
    view.isOn = isOn.checked;
    view.strength = strength.valueAsNumber;
    strength.disabled = !view.isOn;
    selection.level = levelSchema.parse(Number(level.value));
    selection.isAdding = isAdding.checked;
  }

  function change(): void {
    apply();
    link.write('ghost', { on: view.isOn, strength: view.strength, level: selection.level });
    widget.scene.requestRender();
  }

  const scale = element('div', element('span', 'Ghost'), element('span', 'Cutaway'));
  Object.assign(scale, { className: 'ghost-scale', ariaHidden: 'true' });
  const slider = field('Strength', strength);
  slider.append(scale);
  const advice = note('Click a building, search for one, filter, or draw a district. Shift adds.');
  const clear = button('Clear the selection', () => selection.remove(...selection.groups));
  clear.hidden = true;
  const panel = toolbox.add(
    TOOL,
    advice,
    groupList(selection),
    clear,
    field('Show through what hides them', isOn),
    slider,
    field('Importance of new picks', level),
    field('Add each pick to the selection', isAdding),
  );
  selection.onGroupsChange(() => {
    const isEmpty = selection.groups.length === 0;
    advice.hidden = !isEmpty;
    clear.hidden = isEmpty;
    panel.setInUse(!isEmpty);
  });

  apply();
  resolveMembers(context);
  linkSelection(context);
}
