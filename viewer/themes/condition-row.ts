import type { ViewerContext } from '../context.ts';
import { choice, iconButton, input, note } from '../ui/controls.ts';
import { element } from '../ui/dom.ts';
import { attributeNames, isNumeric, optionsOf } from './attributes.ts';
import { type Condition, faultOf, OPERATORS, type Operator } from './conditions.ts';
import { commonest, isGiven, textOf } from './scale.ts';

const REMOVE_ICON = 'M5 10h10';
const TYPING_PAUSE_MS = 400;
const SUGGESTIONS = 30;

export interface ConditionRow {
  element: HTMLElement;
  read(): Condition;
  /** Shows the fault, if it has one. */
  check(): boolean;
  listAttributes(): void;
  focus(): void;
}

let serial = 0;

export function conditionRow(
  context: ViewerContext,
  start: Condition,
  onChange: () => void,
  onRemove: () => void,
): ConditionRow {
  const name = Object.assign(choice([], onChange), { ariaLabel: 'Attribute' });
  const operator = Object.assign(choice(Object.entries(OPERATORS), onChange), { ariaLabel: 'Test', value: start[1] });
  const value = input('text', { ariaLabel: 'Value', placeholder: 'value', value: start[2], autocapitalize: 'off' });
  const suggestions = Object.assign(element('datalist'), { id: `suggestions-${serial++}` });
  const fault = note();
  const remove = iconButton('Remove this condition', REMOVE_ICON, onRemove);
  const listAttributes = (): void =>
    name.replaceChildren(...optionsOf(attributeNames(context.manifest), name.value || start[0]));
  listAttributes();

  let timer: number | undefined;
  value.oninput = () => {
    clearTimeout(timer);
    timer = window.setTimeout(onChange, TYPING_PAUSE_MS);
  };
  value.onchange = onChange;

  let suggested: string | undefined;
  value.setAttribute('list', suggestions.id);
  value.onfocus = async () => {
    if (suggested === name.value) return;
    const field = name.value;
    suggested = field;
    suggestions.replaceChildren();
    if (isNumeric(context.manifest, field)) return;
    // They are only a convenience, and the filter itself reports a lost server.
    const texts = await commonValues(context, field).catch(() => []);
    if (suggested === field) suggestions.replaceChildren(...texts.map((text) => new Option(text, text)));
  };

  const read = (): Condition => [name.value, operator.value as Operator, value.value];
  return {
    element: Object.assign(element('div', name, remove, operator, value, suggestions, fault), {
      className: 'condition',
    }),
    read,
    check() {
      value.hidden = !operator.value;
      fault.textContent = faultOf(read(), isNumeric(context.manifest, name.value)) ?? '';
      value.ariaInvalid = String(Boolean(fault.textContent));
      return !fault.textContent;
    },
    listAttributes,
    focus: () => name.focus(),
  };
}

/** Judged by the table's first page. */
async function commonValues({ city }: ViewerContext, field: string): Promise<string[]> {
  for await (const rows of city.table({ where: [field] }, { fields: [field] })) {
    const values = rows.flatMap((row) => row.values?.flat() ?? []);
    return commonest(values.filter(isGiven).map(textOf)).slice(0, SUGGESTIONS);
  }
  return [];
}
