import * as z from 'zod/mini';
import type { ViewerContext } from '../context.ts';
import { attributeNames, optionsOf } from '../themes/attributes.ts';
import { filterLook } from '../themes/looks.ts';
import { FeatureMembers } from '../themes/members.ts';
import { isGiven } from '../themes/scale.ts';
import { ValuesLoader } from '../themes/values.ts';
import { choice, field, input, note, row } from '../ui/controls.ts';
import { element } from '../ui/dom.ts';
import { formatNumber } from '../ui/units.ts';
import { type Event, type Lifetime, likelyAttribute, standsIn, yearOf } from './years.ts';

const EVENTS: Event[] = ['built', 'demolished'];
const stateSchema = z.object({ year: z.int(), built: z.string(), demolished: z.string(), undated: z.boolean() });

/** Hides the buildings that did not stand, or will not, in a chosen year. Returns its controls. */
export function historySection(context: ViewerContext, onToggle: (isOn: boolean) => void): HTMLElement[] {
  const { link, looks } = context;
  const names = attributeNames(context.manifest).slice(1);
  const linked = link.read('year', stateSchema);
  const members = new FeatureMembers(context.city, show);
  const loaders = EVENTS.map(() => new ValuesLoader(context, readDates));
  let lifetimes = new Map<string, Lifetime>();
  let unreadable = 0;

  const isOn = input('checkbox', { id: 'year-on', checked: Boolean(linked) });
  const year = input('number', { id: 'year', value: linked?.year ?? new Date().getFullYear(), ariaLabel: 'Year' });
  const slider = input('range', { ariaLabel: 'Year' });
  const undated = input('checkbox', { id: 'year-undated', checked: linked?.undated ?? true });
  const choosers = EVENTS.map((event) => {
    const chooser = choice([['', 'Not known']], load);
    chooser.append(...optionsOf(names, linked?.[event] ?? likelyAttribute(event, names)));
    return chooser;
  });
  const count = Object.assign(note(), { id: 'year-count' });
  const details = element(
    'div',
    Object.assign(row(slider, year), { id: 'year-row' }),
    count,
    ...loaders.map(({ status }) => status),
    row(field('Built', choosers[0]), field('Demolished', choosers[1])),
    field('Show those with no date', undated),
  );
  details.className = 'stack';

  function load(): void {
    details.hidden = !isOn.checked;
    onToggle(isOn.checked);
    for (const [i, { value }] of choosers.entries()) {
      void loaders[i].load(isOn.checked && value ? { field: value } : undefined);
    }
  }

  function readDates(): void {
    lifetimes = new Map();
    unreadable = 0;
    const span = { min: new Date().getFullYear(), max: new Date().getFullYear() };
    for (const [i, event] of EVENTS.entries()) {
      for (const [id, value] of loaders[i].values ?? []) {
        const when = yearOf(value);
        if (when === undefined) {
          if (isGiven(value)) unreadable++;
          continue;
        }
        lifetimes.set(id, { ...lifetimes.get(id), [event]: when });
        Object.assign(span, { min: Math.min(span.min, when - 1), max: Math.max(span.max, when) });
      }
    }
    Object.assign(slider, span);
    show();
  }

  function show(): void {
    if (!Number.isInteger(year.valueAsNumber)) return;
    const [built, demolished] = choosers.map(({ value }) => value);
    const state = { year: year.valueAsNumber, built, demolished, undated: undated.checked };
    const stands = (id: string): boolean => {
      const lifetime = lifetimes.get(id);
      return lifetime ? standsIn(state.year, lifetime) : state.undated;
    };
    slider.value = year.value;
    looks.set('year', isOn.checked && lifetimes.size ? filterLook(members, stands) : undefined);
    link.write('year', isOn.checked ? state : undefined);

    const standing = [...lifetimes.keys()].filter(stands).length;
    const rest = context.manifest.buildings - lifetimes.size;
    count.textContent = lifetimes.size
      ? `${formatNumber(standing)} of ${formatNumber(lifetimes.size)} dated buildings stand.`
      : 'No building has a date in these attributes.';
    if (lifetimes.size && rest) count.append(` Without a date: ${formatNumber(rest)}.`);
    if (unreadable) count.append(` Values that are no year: ${formatNumber(unreadable)}.`);
  }

  isOn.onchange = load;
  year.oninput = undated.onchange = show;
  slider.oninput = () => {
    year.value = slider.value;
    show();
  };
  context.revisionListeners.push(() => {
    members.refresh();
    load();
  });
  load();
  return [field('Show the city in another year', isOn), details];
}
