import { z } from 'zod';

/**
 * A facade that is known, as a derivation tree with the structures of Ripperda and Brenner, "Application of a formal
 * grammar to facade reconstruction in semiautomatic and automatic environments". What repeats is stored once.
 */
export type FacadeTree =
  | { kind: 'wall' }
  | FacadeElement
  | FacadeBand
  | { kind: 'groundRow'; height: number; ground: FacadeTree; upper: FacadeTree }
  | { kind: 'symmetry'; side: FacadeTree; middle?: { width: number; tree: FacadeTree } }
  | { kind: 'repetition'; count: number; tree: FacadeTree }
  | { kind: 'grid'; rows: number | number[]; columns: number | number[]; cells: FacadeTree[] };

export interface FacadeElement {
  kind: 'window' | 'door' | 'shop';
  width: number;
  height: number;
  left?: number;
  sill?: number;
  /** Metres of recess. */
  depth?: number;
  balcony?: boolean;
}

/** A running balcony along the foot of its region, or a cornice along its top. `tree` fills the whole region. */
export interface FacadeBand {
  kind: 'band';
  band: 'balcony' | 'cornice';
  /** Metres by which it stands out. */
  depth?: number;
  /** Of the railing, or of the cornice. */
  height?: number;
  tree: FacadeTree;
}

export const FACADE_PAINTS = ['wall', 'ground', 'glass', 'door', 'rail'] as const;

/** A tree with the size that its metres refer to, and its looks. It is stretched to the wall that it is attached to. */
export interface Facade {
  width: number;
  height: number;
  tree: FacadeTree;
  /** As `#rrggbb`. `ground` is the wall of the ground row. */
  paints?: Partial<Record<(typeof FACADE_PAINTS)[number], string>>;
  /** The picture of the whole wall: a path in a file, a URL in the API. */
  texture?: string;
}

/** A facade, and a point on its wall in the building's frame. */
export interface KnownFacade {
  x: number;
  y: number;
  facade: Facade;
}

/** A facade as its building keeps it. Its texture and its photo are the names of the city's pictures. */
export interface AttachedFacade {
  at: [lon: number, lat: number];
  facade: Facade;
  photo?: string;
}

export const FACADE_LIMITS = {
  /** Nodes inside one another. */
  depth: 24,
  /** Nodes, each counted as often as it occurs on the wall. */
  parts: 20_000,
  /** Facades in one request. */
  walls: 64,
  /** Metres of recess or projection. */
  relief: 2.5,
} as const;

const metres = z.number().positive().max(2000);
const offset = z.number().min(0).max(2000);
const relief = z.number().min(0).max(FACADE_LIMITS.relief);
const count = z.int().min(1).max(500);
/** So many equal parts, or parts in these proportions. */
const division = z.union([count, z.array(metres).min(1).max(500)]);

export function partsOf(parts: number | number[]): number[] {
  return typeof parts === 'number' ? Array(parts).fill(1) : parts;
}

const nodeSchema: z.ZodType<FacadeTree> = z.lazy(() =>
  z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('wall') }),
    z.strictObject({
      kind: z.enum(['window', 'door', 'shop']),
      width: metres,
      height: metres,
      left: offset.optional(),
      sill: offset.optional(),
      depth: relief.optional(),
      balcony: z.boolean().optional(),
    }),
    z.strictObject({
      kind: z.literal('band'),
      band: z.enum(['balcony', 'cornice']),
      depth: relief.optional(),
      height: metres.optional(),
      tree: nodeSchema,
    }),
    z.strictObject({ kind: z.literal('groundRow'), height: metres, ground: nodeSchema, upper: nodeSchema }),
    z.strictObject({
      kind: z.literal('symmetry'),
      side: nodeSchema,
      middle: z.strictObject({ width: metres, tree: nodeSchema }).optional(),
    }),
    z.strictObject({ kind: z.literal('repetition'), count, tree: nodeSchema }),
    z
      .strictObject({ kind: z.literal('grid'), rows: division, columns: division, cells: z.array(nodeSchema) })
      .refine(
        ({ rows, columns, cells }) => [1, partsOf(rows).length * partsOf(columns).length].includes(cells.length),
        { message: 'a grid needs one cell, or one for each row and column' },
      ),
  ]),
);

/** The depth is checked first, as the schema's own recursion would overflow the stack. */
export const treeSchema = z
  .unknown()
  .refine((tree) => !isDeeperThan(tree, FACADE_LIMITS.depth), {
    message: `a tree may be nested ${FACADE_LIMITS.depth} deep`,
    abort: true,
  })
  .pipe(nodeSchema)
  .refine((tree) => countParts(tree) <= FACADE_LIMITS.parts, {
    message: `a tree may have ${FACADE_LIMITS.parts} parts, with all its repeats`,
    when: ({ issues }) => !issues.length,
  });

/** A facade is stretched to its wall, by a factor that must stay finite. */
const extent = metres.min(0.01);

export const facadeSchema = z.strictObject({
  width: extent,
  height: extent,
  tree: treeSchema,
  paints: z.partialRecord(z.enum(FACADE_PAINTS), z.string().regex(/^#[\da-f]{6}$/i, 'expected #rrggbb')).optional(),
  texture: z.string().min(1).optional(),
}) satisfies z.ZodType<Facade>;

/** All the facades of one building, as a client sends them. */
export const facadesBodySchema = z.strictObject({
  facades: z
    .array(
      z.strictObject({
        at: z.tuple([z.number().min(-180).max(180), z.number().min(-90).max(90)]),
        facade: facadeSchema,
        photo: z.string().optional(),
      }),
    )
    .max(FACADE_LIMITS.walls),
});

function isDeeperThan(node: unknown, depth: number): boolean {
  if (typeof node !== 'object' || !node) return false;
  const { ground, upper, side, middle, tree, cells } = node as Record<string, { tree?: unknown } | undefined>;
  const children = [ground, upper, side, middle?.tree, tree, ...(Array.isArray(cells) ? cells : [])];
  return !depth || children.some((child) => isDeeperThan(child, depth - 1));
}

function countParts(node: FacadeTree): number {
  switch (node.kind) {
    case 'groundRow':
      return 1 + countParts(node.ground) + countParts(node.upper);
    case 'symmetry':
      return 1 + 2 * countParts(node.side) + (node.middle ? countParts(node.middle.tree) : 0);
    case 'repetition':
      return 1 + node.count * countParts(node.tree);
    case 'band':
      return 1 + countParts(node.tree);
    case 'grid': {
      const copies = (partsOf(node.rows).length * partsOf(node.columns).length) / node.cells.length;
      return 1 + copies * node.cells.reduce((sum, cell) => sum + countParts(cell), 0);
    }
    default:
      return 1;
  }
}
