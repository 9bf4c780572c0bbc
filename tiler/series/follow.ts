import { decodeSeries } from '../../compression/series/series.ts';
import { TILES_PREFIX } from '../model/source.ts';
import type { CityWriter } from '../store/city-writer.ts';
import { layBlocks, type Site } from './block-sheets.ts';
import { byTimes, encodeBundles } from './bundles.ts';
import { eraseSeries } from './catalogue.ts';
import type { SeriesInfo } from './info.ts';
import { Inheritance } from './inheritance.ts';
import { editionOf, linkKey, samplesKey, sheetKey } from './keys.ts';
import { type Pace, pacer } from './pace.ts';
import { type Layout, type Link, layoutKey, Stacks, stackOf } from './stacks.ts';
import { countValues } from './tidy.ts';
import { TileTree } from './tile-tree.ts';

/** Brings a city's series in line with the tiles that an update has just made, and gives what the manifest now says. */
export async function followUpdate(
  city: CityWriter,
  series: SeriesInfo[] | undefined,
  removed: Set<string>,
  { signal, warn }: { signal?: AbortSignal; warn(text: string): void },
): Promise<SeriesInfo[] | undefined> {
  if (!series) return undefined;
  const tree = new TileTree(city);
  const kept: SeriesInfo[] = [];
  for (const old of series) {
    const info = withoutBuildings(city, old, removed);
    if (info.buildings) kept.push({ ...info, version: await relink(city, info, tree, pacer(signal)) });
    else {
      eraseSeries(city, info);
      warn(`The series ${JSON.stringify(info.name)} went with the last building that had it.`);
    }
  }
  return kept.length ? kept : undefined;
}

function withoutBuildings(city: CityWriter, old: SeriesInfo, ids: Set<string>): SeriesInfo {
  const info = { ...old };
  for (const id of ids) {
    const bytes = city.get(samplesKey(info.name, id));
    if (!bytes) continue;
    city.remove(samplesKey(info.name, id));
    info.buildings--;
    info.samples -= countValues(decodeSeries(bytes).values);
    info.bytes -= bytes.length;
  }
  return info;
}

/** Gives the series' new version. */
async function relink(city: CityWriter, { name, version }: SeriesInfo, tree: TileTree, pace: Pace): Promise<string> {
  const stacks = new Stacks(editionOf(version), city, city.notes);
  const old = stacks.ledger();
  const site: Site = { stacks, ledger: { ...old, links: {} }, tree, pace };
  const inUse = new Set([...tree.masses, ...tree.blocks.keys()]);
  const gone = Object.entries(old.links).flatMap(([tile, { stack }]): [string, Layout][] =>
    inUse.has(tile) ? [] : [[stack, stacks.layout(stack)]],
  );
  const { links } = site.ledger;
  const idsIn = (mass: string): string[] => tree.idsIn(mass).filter((id) => city.has(samplesKey(name, id)));
  for (const mass of tree.masses) links[mass] = old.links[mass] ?? (await inheritMass(site, idsIn(mass), gone));
  for (const tile of tree.blocks.keys()) links[tile] = await layBlocks(site, tile, old.links[tile], gone);
  return stacks.writeLedger(site.ledger);
}

/** Each building of a new mass tile that has the series was in one that has gone. */
async function inheritMass({ stacks, ledger, pace }: Site, ids: string[], gone: [string, Layout][]): Promise<Link> {
  const layout: Layout = { kind: 'mass', keys: ids.sort() };
  const stack = stackOf(layout);
  if (stacks.has(stack)) return { stack };
  const inheritance = new Inheritance(stacks, layout, gone);
  await stacks.write(layout, ledger, async (window) => {
    await pace();
    const { whole, loose } = inheritance.within(window, ledger.quanta.mass);
    return [...whole, ...encodeBundles(byTimes(loose), ledger.quanta.mass)];
  });
  return { stack };
}

/** Deletes the links of tiles that have been deleted, and the sheets that no link leads to. */
export function collectSheets(city: CityWriter, series: SeriesInfo[] = []): void {
  for (const edition of series.map(({ version }) => editionOf(version))) {
    const linked = new Set<string>();
    for (const key of city.keysIn(linkKey(edition))) {
      const tile = `${TILES_PREFIX}${key.slice(linkKey(edition).length)}.glb`;
      if (city.has(tile)) linked.add(new TextDecoder().decode(city.get(key)));
      else city.remove(key);
    }
    for (const key of city.notes.keysIn(layoutKey(edition))) {
      const stack = key.slice(layoutKey(edition).length);
      if (linked.has(stack)) continue;
      city.notes.remove(key);
      city.removeAllIn(sheetKey(edition, stack));
    }
  }
}
