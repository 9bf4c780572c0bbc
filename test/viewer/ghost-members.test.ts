import { describe, expect, it, vi } from 'vitest';
import { MAX_SELECTED, resolveMembers } from '../../viewer/ghost/members.ts';
import { Selection } from '../../viewer/state/selection.ts';

function selectionOver(table) {
  const selection = new Selection();
  const revisionListeners = [];
  resolveMembers({ city: { table }, selection, revisionListeners });
  return { selection, revise: () => revisionListeners[0]() };
}

describe("a selection's members", () => {
  it('stop at the limit and say so, which leaves room for a pick', async () => {
    const { selection } = selectionOver(async function* ({ ids }) {
      if (ids) yield ids.map((id) => ({ id }));
      else for (let page = 0; ; page++) yield Array.from({ length: 30_000 }, (_, i) => ({ id: `${page}-${i}` }));
    });
    selection.add({ query: {}, label: 'Endless' });
    await vi.waitUntil(() => selection.groups[0].members);
    expect(selection.levels.size).toBe(MAX_SELECTED);
    expect(selection.groups[0].fault).toContain('at most 150,000');
    selection.set('another');
    await vi.waitUntil(() => selection.groups[1].members);
    expect(selection.levels.get('another')).toBe(2);
  });

  it('take the highest level of their groups, and outlast a failed request', async () => {
    let isDown = false;
    const { selection, revise } = selectionOver(async function* ({ ids = ['a', 'b'] }) {
      if (isDown) throw new Error('The server cannot be reached.');
      yield ids.map((id) => ({ id }));
    });
    selection.add({ query: { ids: ['a'] }, label: 'One', level: 3 });
    selection.add({ query: { where: ['height>1'] }, label: 'Both', level: 1 });
    await vi.waitUntil(() => selection.groups[1].members);
    isDown = true;
    revise();
    await vi.waitUntil(() => selection.groups[1].fault);
    expect(Object.fromEntries(selection.levels)).toEqual({ a: 3, b: 1 });
    selection.remove(selection.groups[0]);
    expect(Object.fromEntries(selection.levels)).toEqual({ a: 1, b: 1 });
  });
});
