import * as z from 'zod/mini';
import type { ViewerContext } from '../context.ts';
import { LEVELS } from '../state/selection.ts';

/** Each costs a request, so a link may not bring any number of them. */
const MAX_GROUPS = 500;

export const levelSchema = z.literal(LEVELS);

const groupSchema = z.object({
  ids: z.optional(z.array(z.string())),
  where: z.optional(z.array(z.string())),
  polygon: z.optional(z.array(z.number())),
  label: z.optional(z.string()),
  level: levelSchema,
});

const selectionSchema = z.object({
  groups: z.array(groupSchema).check(z.maxLength(MAX_GROUPS)),
  id: z.optional(z.string()),
  /** The level of `id`, where no group holds it. */
  level: z.optional(levelSchema),
});

/** Restores the selection from the link, and keeps it there. A group goes by its query, so it follows the city. */
export function linkSelection({ link, selection }: ViewerContext): void {
  const saved = link.read('selection', selectionSchema);
  for (const { label, level, ...query } of saved?.groups ?? []) {
    selection.add({ query, level, label: label ?? query.ids?.[0] ?? 'Buildings' });
  }
  if (saved?.id !== undefined) selection.set(saved.id, saved.level);

  const write = (): void => {
    const { id, passing } = selection;
    const groups = selection.groups
      .filter((group) => group !== passing)
      .map(({ query, label, level }) => ({ ...query, label: label === query.ids?.[0] ? undefined : label, level }));
    link.write('selection', groups.length > 0 || id !== undefined ? { groups, id, level: passing?.level } : undefined);
  };
  selection.onChange(write);
  selection.onGroupsChange(write);
}
