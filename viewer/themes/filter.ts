import { HEIGHT_ATTRIBUTE } from '../../tiler/model/marks.ts';
import { QUERY_LIMITS } from '../../tiler/query/limits.ts';
import type { ViewerContext } from '../context.ts';
import { button, note, row } from '../ui/controls.ts';
import { element } from '../ui/dom.ts';
import { formatNumber } from '../ui/units.ts';
import { labelOf } from './attributes.ts';
import { type ConditionRow, conditionRow } from './condition-row.ts';
import { type Condition, conditionsSchema, isComplete, whereOf } from './conditions.ts';
import { type Values, ValuesLoader } from './values.ts';

export interface FilterSection {
  controls: HTMLElement[];
  status: HTMLElement;
  /** Nothing while no filter is in force. */
  matches(): Values | undefined;
  reload(): void;
}

/** The rows of conditions, and the buildings that pass them all. */
export function filterSection(context: ViewerContext, onChange: () => void): FilterSection {
  const { link, selection } = context;
  const rows = new Set<ConditionRow>();
  const list = Object.assign(element('div'), { className: 'stack conditions' });
  const count = note();
  const add = button('Add a filter', () => {
    addRow([HEIGHT_ATTRIBUTE, '>=', '']).focus();
    readRows();
  });
  const select = button('Select matches', selectMatches, 'primary');
  let inForce: Condition[] = [];

  const loader = new ValuesLoader(context, () => {
    const size = loader.values?.size;
    count.textContent =
      size === undefined ? '' : `${formatNumber(size)} of ${formatNumber(context.manifest.buildings)} buildings match`;
    select.disabled = !size;
    onChange();
  });

  function addRow(condition: Condition): ConditionRow {
    const added = conditionRow(context, condition, readRows, () => {
      rows.delete(added);
      added.element.remove();
      readRows();
      add.focus();
    });
    rows.add(added);
    list.append(added.element);
    return added;
  }

  function readRows(): void {
    const sound = [...rows].filter((one) => one.check()).map((one) => one.read());
    const before = JSON.stringify(inForce);
    inForce = sound.filter(isComplete);
    add.disabled = rows.size >= QUERY_LIMITS.filters;
    select.hidden = rows.size === 0;
    if (JSON.stringify(inForce) !== before) load();
  }

  function load(): void {
    link.write('filter', inForce.length ? inForce : undefined);
    count.textContent = '';
    select.disabled = true;
    void loader.load(inForce.length ? { where: inForce.map(whereOf) } : undefined);
  }

  function selectMatches(): void {
    const label = inForce.map(([name, ...test]) => whereOf([labelOf(name), ...test])).join(', ');
    selection.add({ query: { where: inForce.map(whereOf) }, label });
  }

  select.disabled = true;
  for (const condition of link.read('filter', conditionsSchema) ?? []) addRow(condition);
  readRows();
  return {
    controls: [list, row(add, select)],
    status: element('div', loader.status, count),
    matches: () => loader.values,
    reload() {
      for (const one of rows) one.listAttributes();
      if (inForce.length) load();
    },
  };
}
