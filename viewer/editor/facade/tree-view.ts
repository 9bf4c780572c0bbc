import type { FacadePart } from '../../../tiler/grammar/derive/facade-parts.ts';
import { byId, element } from '../../ui/dom.ts';
import { nameOf, roleOf } from '../tree/names.ts';
import { findSelected, leadsTo, lineageOf, selectionOf } from '../tree/paths.ts';
import type { Workbench } from './workbench.ts';

/** A grid with more cells of its own shows them only while one is selected. */
const MOST_OPEN_CELLS = 6;

interface Row {
  part: FacadePart;
  parent?: Row;
  level: number;
  /** Absent for a leaf. */
  isOpen?: boolean;
}

/** The derivation tree, with each node once, however often it occurs on the wall. */
export function showTree(bench: Workbench): void {
  const list = byId('tree');
  let rows: Row[] = [];
  let current = 0;
  // Of the node's occurrences, the one nearest to the present selection.
  const select = (part: FacadePart | undefined): void =>
    part && bench.select(findSelected(bench.parts, { ...selectionOf(bench.selected), path: part.path }));

  list.onkeydown = (event) => {
    const { parts, selected } = bench;
    const next = parts[parts.indexOf(selected) + 1];
    const targets: Record<string, FacadePart | undefined> = {
      ArrowUp: rows[current - 1]?.part,
      ArrowDown: rows[current + 1]?.part,
      ArrowLeft: lineageOf(parts, selected).at(-2),
      ArrowRight: next && leadsTo(selected.path, next.path) ? next : undefined,
      Home: rows[0].part,
      End: rows.at(-1)?.part,
    };
    if (!(event.key in targets) || event.altKey) return;
    event.preventDefault();
    select(targets[event.key]);
  };

  bench.onChange(() => {
    rows = rowsOf(bench.parts, bench.selected);
    current = rows.findIndex(({ part }) => String(part.path) === String(bench.selected.path));
    const items = rows.map((row, i) =>
      Object.assign(itemOf(row, i === current), { id: `part-${i}`, onclick: () => select(row.part) }),
    );
    list.replaceChildren(...items);
    list.setAttribute('aria-activedescendant', items[current].id);
    // Only the list scrolls; on a phone, scrollIntoView would move the rules out of sight as well.
    const { offsetTop, offsetHeight } = items[current];
    list.scrollTop = Math.min(Math.max(list.scrollTop, offsetTop + offsetHeight - list.clientHeight), offsetTop);
  });
}

function rowsOf(parts: FacadePart[], selected: FacadePart): Row[] {
  const rows: Row[] = [];
  for (const part of new Map(parts.map((each) => [String(each.path), each])).values()) {
    let parent = rows.at(-1);
    while (parent && !leadsTo(parent.part.path, part.path)) parent = parent.parent;
    if (parent) parent.isOpen ??= isOpen(parent.part, selected);
    if (parent?.isOpen !== false) rows.push({ part, parent, level: (parent?.level ?? 0) + 1 });
  }
  return rows;
}

function isOpen({ node, path }: FacadePart, selected: FacadePart): boolean {
  const holdsSelection = selected.path.length > path.length && leadsTo(path, selected.path);
  return node.kind !== 'grid' || node.cells.length <= MOST_OPEN_CELLS || holdsSelection;
}

function itemOf({ part, parent, level, isOpen }: Row, isSelected: boolean): HTMLElement {
  const item = element('div', nameOf(part.node), ' ', element('small', roleOf(part, parent?.part.node)));
  item.style.setProperty('--level', String(level));
  return Object.assign(item, {
    role: 'treeitem',
    ariaLevel: String(level),
    ariaSelected: String(isSelected),
    ariaExpanded: isOpen === undefined ? null : String(isOpen),
  });
}
