import { statSync } from 'node:fs';
import type { Command } from 'commander';
import type { CityManifest, Column } from '../../../tiler/model/manifest.ts';
import { withCity } from '../city.ts';
import { examples, type JsonFlag, jsonOption, notEmpty } from '../flags.ts';
import { formatBytes, formatFields, formatLevels, formatNumber, paragraphs } from '../format.ts';
import { describeSeries } from '../series-report.ts';
import { printResult } from '../terminal.ts';

interface CityInfo extends CityManifest {
  name: string;
  tiles: number;
  /** The city file's size. */
  bytes: number;
}

export function addInfoCommand(program: Command): void {
  program
    .command('info')
    .summary('describe a city file')
    .description('Describes a city file: its buildings, extent, encoding, levels, series and attributes.')
    .argument('<city.db>', 'a city file', notEmpty)
    .addOption(jsonOption())
    .addHelpText('after', examples('info delft.db', 'info delft.db --json'))
    .action(runInfo);
}

async function runInfo(path: string, flags: JsonFlag): Promise<void> {
  const info = await withCity(path, async ({ name }, manifest) => {
    const tiles = manifest.levels.reduce((sum, level) => sum + level.tiles, 0);
    return { name, tiles, bytes: statSync(path).size, ...manifest };
  });
  printResult(flags, info, infoReport(info));
}

function infoReport(info: CityInfo): string[] {
  const { west, south, east, north, base, top } = info.bounds;
  return paragraphs(
    formatFields([
      ['City', [info.name]],
      ['Buildings', [formatNumber(info.buildings)]],
      ['Longitude', [`${west.toFixed(5)}° to ${east.toFixed(5)}°`]],
      ['Latitude', [`${south.toFixed(5)}° to ${north.toFixed(5)}°`]],
      ['Elevation', [`${base.toFixed(1)} m to ${top.toFixed(1)} m above the ellipsoid`]],
      ['Encoding', [`${info.compression}, ${info.normals ? 'with' : 'without'} normals`]],
      ['Style', info.style ? [info.style.name] : []],
      ['File', [`${formatBytes(info.bytes)}, format ${info.formatVersion}, revision ${info.revision}`]],
      ['Credits', info.attribution],
      ['Series', (info.series ?? []).map(describeSeries)],
      ['Attributes', info.columns.map(describeColumn)],
    ]),
    formatLevels(info.levels),
  );
}

function describeColumn({ name, property, type }: Column): string {
  return name === property ? `${name} (${type})` : `${name} (${type}, ${property} in tiles)`;
}
