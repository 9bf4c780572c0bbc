import type { Building } from '../model/building.ts';
import type { ImageSink } from '../model/image.ts';
import type { ReadLog } from '../model/read-log.ts';
import type { ReadContext } from './context.ts';
import { FieldLedger } from './footprints/ledger.ts';
import { Images } from './images.ts';
import type { LocalFile } from './input/input.ts';
import { reportUnusedPosition } from './models/unused-options.ts';
import type { ReadOptions } from './options.ts';
import { findSources } from './sources.ts';

/**
 * The buildings in files, folders and zip archives of any supported format, in WGS 84 and always in the same order.
 *
 * @example
 * for await (const building of readBuildings(['delft.city.json'], {}, log, sink)) console.log(building.id);
 */
export async function* readBuildings(
  inputs: string[],
  options: ReadOptions,
  log: ReadLog,
  sink: ImageSink,
  onCrs?: ReadContext['onCrs'],
): AsyncIterable<Building> {
  const copies: LocalFile[] = [];
  try {
    const sources = await findSources(inputs, options, log, copies);
    const total = sources.reduce((sum, { input }) => sum + input.size, 0);
    const ledger = new FieldLedger();
    const position = { isUsed: false };
    let done = 0;
    for (const { input, format } of sources) {
      const read = await format.load();
      const onProgress = (fraction: number): void => log.progress(done + Math.floor(fraction * input.size), total);
      const images = new Images(input, options, sink);
      for await (const batch of read(input, { options, log, ledger, images, position, onCrs, onProgress })) {
        for (const building of batch) yield building;
      }
      images.report(log);
      onProgress(1);
      done += input.size;
    }
    ledger.checkOptions(options, log);
    if (!position.isUsed) reportUnusedPosition(options, log);
  } finally {
    await Promise.all(copies.map((copy) => copy.release()));
  }
}
