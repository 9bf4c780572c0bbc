import { type Group, LEVELS, type Level, type Selection } from '../state/selection.ts';
import { LEVEL_COLOURS } from '../tools/highlight.ts';
import { choice, iconButton } from '../ui/controls.ts';
import { element } from '../ui/dom.ts';

const LEVEL_NAMES: Record<Level, string> = { 1: 'Low', 2: 'Medium', 3: 'High' };
const REMOVE_ICON = 'M6 6l8 8M14 6l-8 8';

export function levelChoice(level: Level, onChoose: (level: Level) => void): HTMLSelectElement {
  const options = LEVELS.toReversed().map((each): [string, string] => [String(each), LEVEL_NAMES[each]]);
  const select = choice(options, () => onChoose(Number(select.value) as Level));
  select.value = String(level);
  return select;
}

/** A line for each group. Lines are kept from change to change, so the keyboard's focus stays where it is. */
export function groupList(selection: Selection): HTMLElement {
  const list = Object.assign(element('ul'), { className: 'groups', ariaLabel: 'Selected buildings' });
  const lines = new Map<Group, Line>();

  selection.onGroupsChange(() => {
    for (const [group, { item }] of lines) {
      if (selection.groups.includes(group)) continue;
      if (item.contains(document.activeElement)) list.closest('section')?.focus();
      item.remove();
      lines.delete(group);
    }
    for (const group of selection.groups) {
      const line = lines.get(group) ?? lineOf(group, selection);
      if (!lines.has(group)) list.append(line.item);
      lines.set(group, line);
      line.refresh();
    }
  });
  return list;
}

interface Line {
  item: HTMLElement;
  refresh(): void;
}

function lineOf(group: Group, selection: Selection): Line {
  const name = Object.assign(element('strong', group.label), { title: group.label });
  const count = element('small');
  const level = levelChoice(group.level, (chosen) => selection.update(group, { level: chosen }));
  level.ariaLabel = `Importance of ${group.label}`;
  const remove = iconButton(`Remove ${group.label}`, REMOVE_ICON, () => selection.remove(group));
  const item = element('li', element('div', name, count), level, remove);

  const refresh = (): void => {
    const linear = LEVEL_COLOURS[group.level].map((byte) => byte / 255);
    item.style.setProperty('--level', `color(srgb-linear ${linear.join(' ')})`);
    level.value = String(group.level);
    count.textContent = countOf(group);
  };
  return { item, refresh };
}

function countOf({ members, fault }: Group): string {
  if (!members) return fault ?? 'Loading…';
  const count = `${members.length.toLocaleString('en')} building${members.length === 1 ? '' : 's'}`;
  return fault ? `${count}. ${fault}` : count;
}
