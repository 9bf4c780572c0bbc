import type { TableRow } from '../../src/server/api.ts';
import type { AttributeValue } from '../../tiler/model/attributes.ts';
import { QUERY_LIMITS } from '../../tiler/query/limits.ts';
import type { CityClient } from '../api.ts';
import { BYTE_ORDER_MARK, csvLine } from './csv.ts';
import type { Totals } from './totals.ts';

const OWN_COLUMNS = ['id', 'lon', 'lat', 'height_m', 'storeys', 'storeys_source', 'footprint_m2', 'floor_area_m2'];

export function totalsSheet({ area, buildings, footprint, floorArea, estimated, histogram }: Totals): Blob {
  return sheetOf([
    ['figure', 'value'],
    ['district_area_m2', Math.round(area)],
    ['buildings', buildings],
    ['footprint_m2', Math.round(footprint)],
    ['floor_area_m2', Math.round(floorArea)],
    ['buildings_with_estimated_storeys', estimated],
    ...histogram.map(({ from, below, buildings }) => [
      below === undefined ? `buildings_from_${from}_m` : `buildings_from_${from}_below_${below}_m`,
      buildings,
    ]),
  ]);
}

/** A line for each building: its measures, and then those of the attributes that any of them has. */
export async function buildingsSheet(city: CityClient, polygon: number[], attributes: string[]): Promise<Blob> {
  const lines = new Map<string, AttributeValue[]>();
  for await (const rows of city.table({ polygon }, { extras: ['measures'] })) {
    for (const row of rows) lines.set(row.id, ownCells(row));
  }
  const names = [...OWN_COLUMNS];
  for (let at = 0; at < attributes.length; at += QUERY_LIMITS.tableFields) {
    const fields = attributes.slice(at, at + QUERY_LIMITS.tableFields);
    const found = new Map<string, AttributeValue[]>();
    for await (const rows of city.table({ polygon }, { fields })) {
      for (const { id, values = [] } of rows) found.set(id, values);
    }
    const all = [...found.values()];
    for (const [i, name] of fields.entries()) {
      if (all.every((values) => values[i] === null)) continue;
      names.push(OWN_COLUMNS.includes(name) ? `source_${name}` : name);
      for (const [id, line] of lines) line.push(found.get(id)?.[i] ?? null);
    }
  }
  return sheetOf([names, ...lines.values()]);
}

function ownCells({ id, lon, lat, height, measures }: TableRow): AttributeValue[] {
  const { storeys = null, storeysGiven, footprint = null, floorArea = null } = measures ?? {};
  return [id, lon, lat, height, storeys, storeysGiven ? 'given' : 'estimated', footprint, floorArea];
}

function sheetOf(lines: AttributeValue[][]): Blob {
  return new Blob([BYTE_ORDER_MARK, ...lines.map(csvLine)], { type: 'text/csv' });
}
