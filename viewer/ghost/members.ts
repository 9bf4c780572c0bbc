import type { TableRow } from '../../src/server/api.ts';
import { messageOf } from '../../tiler/model/errors.ts';
import type { ViewerContext } from '../context.ts';
import type { Group } from '../state/selection.ts';

/** Over all groups. Each brings its outline, of some hundred bytes. */
export const MAX_SELECTED = 150_000;

/** Asks the server which buildings each group holds, and again after each revision. */
export function resolveMembers({ city, selection, revisionListeners }: ViewerContext): void {
  const requests = new Map<Group, AbortController>();

  async function resolve(group: Group, signal: AbortSignal): Promise<void> {
    const others = (): Group[] => selection.groups.filter((other) => other !== group);
    // A building that is picked by hand is never turned away.
    const room = (): number =>
      others().reduce((left, { members }) => Math.max(left - (members?.length ?? 0), 1), MAX_SELECTED);
    let members: TableRow[] = [];
    let fault: string | undefined;
    try {
      for await (const rows of city.table(group.query, { extras: ['tiers'], signal })) {
        for (const row of rows) members.push(row);
        if (members.length <= room()) continue;
        members = members.slice(0, room());
        fault = `Cut short: a selection holds at most ${MAX_SELECTED.toLocaleString('en')} buildings.`;
        break;
      }
      if (!signal.aborted) selection.update(group, { members, fault });
    } catch (error) {
      if (!signal.aborted) selection.update(group, { fault: messageOf(error) });
    }
  }

  function keepRequestsFor(groups: readonly Group[]): void {
    for (const [group, request] of requests) {
      if (groups.includes(group)) continue;
      request.abort();
      requests.delete(group);
    }
    for (const group of groups) {
      if (requests.has(group)) continue;
      const request = new AbortController();
      requests.set(group, request);
      void resolve(group, request.signal);
    }
  }

  selection.onGroupsChange(() => keepRequestsFor(selection.groups));
  revisionListeners.push(() => {
    keepRequestsFor([]);
    keepRequestsFor(selection.groups);
  });
}
