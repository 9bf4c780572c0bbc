import { button, field, input } from '../../ui/controls.ts';
import { byId, element } from '../../ui/dom.ts';
import { formatNumber } from '../../ui/units.ts';
import type { Edit } from '../tree/cell-rules.ts';
import { nameOf } from '../tree/names.ts';
import { type Parameter, parametersOf } from '../tree/parameters.ts';
import { occurrencesOf, replaceAt } from '../tree/paths.ts';
import { editsFor } from '../tree/rules.ts';
import type { Workbench } from './workbench.ts';

/** The selected part's parameters, and the rules that fit it. */
export function showInspector(bench: Workbench): void {
  bench.onChange(() => {
    const { parts, selected, draft } = bench;
    const count = occurrencesOf(parts, selected.path).length;
    const size = `${formatNumber(selected.width, 1)} × ${formatNumber(selected.height, 1)} m`;
    byId('part-name').textContent = draft.isAbsent ? 'No facade yet' : nameOf(selected.node);
    byId('part-note').textContent = draft.isAbsent
      ? 'Choose a rule, or open a photo or a reconstruction.'
      : `In ${size}${count > 1 ? ` · ${count} change together` : ''}`;
    showParameters(bench, parametersOf(selected));
    showRules(bench, editsFor(parts, selected));
  });
}

/** Builds a container's controls again only if they are to be others, so that the one in use keeps the focus. */
function keepControls(container: HTMLElement, labels: string[], build: () => HTMLElement[]): void {
  if (container.dataset.labels === String(labels)) return;
  const hadFocus = container.contains(document.activeElement);
  container.dataset.labels = String(labels);
  container.replaceChildren(...build());
  if (hadFocus) byId('tree').focus({ preventScroll: true });
}

function showParameters(bench: Workbench, parameters: Parameter[]): void {
  const container = byId('parameters');
  keepControls(
    container,
    parameters.map(({ label }) => label),
    () => parameters.map(fieldOf),
  );
  const { path } = bench.selected;
  for (const [i, control] of container.querySelectorAll('input').entries()) {
    const { unit, value, set } = parameters[i];
    if (unit === 'switch') control.checked = Boolean(value);
    else control.value = value === undefined ? '' : String(Number(value.toFixed(2)));
    control.onchange = () => {
      const given = unit === 'switch' ? Number(control.checked) : control.valueAsNumber;
      if (Number.isFinite(given)) bench.setTree(replaceAt(bench.draft.tree, path, set(given)));
      else bench.refresh();
    };
  }
}

function fieldOf({ label, unit }: Parameter): HTMLElement {
  if (unit === 'switch') return field(label, input('checkbox'));
  if (unit === 'count') return field(label, input('number', { min: 1 }));
  return field(`${label}, m`, input('number', { min: 0, step: 0.05, placeholder: 'auto' }));
}

function showRules(bench: Workbench, edits: Edit[]): void {
  const container = byId('rules');
  const groups = [...new Set(edits.map(({ group }) => group))];
  const ordered = groups.map((name) => edits.filter(({ group }) => group === name));
  keepControls(
    container,
    edits.map(({ label }) => label),
    () =>
      ordered.map((group, i) =>
        element('fieldset', element('legend', groups[i]), ...group.map(({ label }) => button(label, () => {}))),
      ),
  );
  const buttons = container.querySelectorAll('button');
  for (const [i, { tree }] of ordered.flat().entries()) buttons[i].onclick = () => bench.setTree(tree);
}
