import { type AttributeValue, attribute } from '../model/attributes.ts';
import type { Building } from '../model/building.ts';
import { stringifyJson } from '../model/json.ts';
import type { Column } from '../model/manifest.ts';
import { HEIGHT_ATTRIBUTE } from '../model/marks.ts';
import type { GlbWriter } from './glb-writer.ts';

export type Feature = Pick<Building, 'id' | 'attributes'>;

export interface Blocks {
  /** Names the table, so that two tiles with equal shapes and different members never share a hash. */
  area: string;
  heights: number[];
}

type Cell = NonNullable<AttributeValue> | undefined;

interface WrittenColumn {
  definition: object;
  views: object;
}

const NUMBER_TYPES = {
  int32: { componentType: 'INT32', pack: (cells: Cell[]) => Int32Array.from(cells, Number) },
  float64: { componentType: 'FLOAT64', pack: (cells: Cell[]) => Float64Array.from(cells, Number) },
  int64: { componentType: 'INT64', pack: (cells: Cell[]) => BigInt64Array.from(cells as bigint[], BigInt) },
  uint64: { componentType: 'UINT64', pack: (cells: Cell[]) => BigUint64Array.from(cells as bigint[], BigInt) },
};

/** Writes `EXT_structural_metadata`: a row for each feature, with its `id` and the columns that any of them fills. */
export function writePropertyTable(writer: GlbWriter, features: Feature[], columns: Column[]): void {
  const ids = features.map(({ id }) => id);
  const written: [string, WrittenColumn][] = [['id', writeStrings(writer, ids)]];
  const filled = new Set(features.flatMap(({ attributes }) => Object.keys(attributes)));
  for (const column of columns.filter(({ name }) => filled.has(name))) {
    const cells = features.map(({ attributes }) => attribute(attributes, column.name) ?? undefined);
    if (cells.every((cell) => cell === undefined)) continue;
    const { definition, views } = writeColumn(writer, column, cells);
    const name = column.name && column.name !== column.property ? column.name : undefined;
    written.push([column.property, { definition: { name, ...definition }, views }]);
  }
  writeTable(writer, { class: 'building', count: features.length }, written);
}

/** A block has no `id`, and nothing else of its buildings that could change while its tile stays. */
export function writeBlockTable(writer: GlbWriter, { area, heights }: Blocks): void {
  const column = writeNumbers(writer, heights.map(Math.round), 'int32');
  writeTable(writer, { name: area, class: 'block', count: heights.length }, [[HEIGHT_ATTRIBUTE, column]]);
}

function writeTable(
  writer: GlbWriter,
  table: { name?: string; class: string; count: number },
  written: [string, WrittenColumn][],
): void {
  const pick = (key: keyof WrittenColumn): object =>
    Object.fromEntries(written.map(([property, column]) => [property, column[key]]));
  writer.useExtension('EXT_structural_metadata', 'optional');
  writer.json.extensions = {
    EXT_structural_metadata: {
      schema: { id: 'cityloom', classes: { [table.class]: { properties: pick('definition') } } },
      propertyTables: [{ ...table, properties: pick('views') }],
    },
  };
}

function writeColumn(writer: GlbWriter, { type }: Column, cells: Cell[]): WrittenColumn {
  if (type !== 'string' && type !== 'json') return writeNumbers(writer, cells, type);
  const texts = cells.map((cell) => (cell === undefined || typeof cell === 'string' ? cell : stringifyJson(cell)));
  return writeStrings(writer, texts);
}

function writeNumbers(writer: GlbWriter, cells: Cell[], type: keyof typeof NUMBER_TYPES): WrittenColumn {
  const { componentType, pack } = NUMBER_TYPES[type];
  const noData = gapMarker(cells, (attempt) => -9999 - attempt);
  const values = writer.addView(pack(cells.map((cell) => cell ?? noData)));
  return { definition: { type: 'SCALAR', componentType, noData }, views: { values } };
}

function writeStrings(writer: GlbWriter, cells: (string | undefined)[]): WrittenColumn {
  const noData = gapMarker(cells, (attempt) => (attempt ? `null${attempt > 1 ? attempt : ''}` : ''));
  const texts = cells.map((cell) => cell ?? (noData as string));
  const bytes = new Uint8Array(3 * texts.reduce((sum, text) => sum + text.length, 0));
  const encoder = new TextEncoder();
  const offsets = new Uint32Array(texts.length + 1);
  for (const [i, text] of texts.entries()) {
    offsets[i + 1] = offsets[i] + encoder.encodeInto(text, bytes.subarray(offsets[i])).written;
  }
  const length = offsets[texts.length];
  const short = length <= 0xffff;
  const views = {
    values: writer.addView(bytes.subarray(0, length)),
    stringOffsets: writer.addView(short ? new Uint16Array(offsets) : offsets),
    stringOffsetType: short ? 'UINT16' : undefined,
  };
  return { definition: { type: 'STRING', noData }, views };
}

/** The first candidate that is no real value of the column, to stand in its gaps; none if it has no gaps. */
function gapMarker<T extends Cell>(cells: Cell[], candidate: (attempt: number) => T): T | undefined {
  if (!cells.includes(undefined)) return undefined;
  const taken = new Set(cells);
  let attempt = 0;
  while (taken.has(candidate(attempt))) attempt++;
  return candidate(attempt);
}
