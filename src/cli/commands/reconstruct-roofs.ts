import type { Command } from 'commander';
import { VERTICAL_DATUMS, VERTICAL_UNITS } from '../../../tiler/model/choices.ts';
import type { RoofOptions } from '../../../tiler/reconstruct/roofs/options.ts';
import type { RoofSummary } from '../../../tiler/reconstruct/roofs/reconstruct.ts';
import { collect, examples, integerBetween, type JsonFlag, jsonOption, notEmpty, oneOf } from '../flags.ts';
import { formatCount, formatFields, formatList, formatNumber, paragraphs, shellWord } from '../format.ts';
import { runJob } from '../job.ts';
import { printResult } from '../terminal.ts';

type RoofFlags = Omit<RoofOptions, 'clouds'> & JsonFlag;

const MOST_LISTED = 5;

export function addRoofsCommand(reconstruct: Command): void {
  reconstruct
    .command('roofs')
    .summary('make LoD2 buildings from lidar and footprints')
    .description(
      'Finds the roof planes over each footprint in airborne lidar, and writes closed LoD2 solids as CityJSONSeq.',
    )
    .argument('<cloud...>', 'LAS or LAZ files, or folders of them; classified or not', collect)
    .requiredOption('--footprints <file>', "the buildings' outlines, in any format that build reads", notEmpty)
    .requiredOption('-o, --output <file.city.jsonl>', 'the file to write', notEmpty)
    .option('--seed <number>', 'picks the random samples', integerBetween(0, 0xffff_ffff), 1)
    .addOption(jsonOption())
    .optionsGroup('Footprints:')
    .option('--crs <code>', "the footprints' coordinate system, such as EPSG:28992", notEmpty)
    .option('--id <attribute>', "the attribute that holds a footprint's id", notEmpty)
    .option('--layer <name>', 'the layer to read from a file that has several', notEmpty)
    .optionsGroup('Clouds:')
    .option('--cloud-crs <code>', "the clouds' coordinate system (default: their own, else the footprints')", notEmpty)
    .addOption(oneOf('--vertical-datum <datum>', "what the clouds' elevations count from", VERTICAL_DATUMS))
    .addOption(oneOf('--vertical-unit <unit>', "the unit of the clouds' elevations", VERTICAL_UNITS))
    .addHelpText(
      'after',
      examples(
        'reconstruct roofs city.laz --footprints plots.gpkg -o roofs.city.jsonl',
        'reconstruct roofs tiles/ --cloud-crs EPSG:25832 --footprints city.osm.pbf -o roofs.city.jsonl',
      ),
    )
    .action(runRoofs);
}

async function runRoofs(clouds: string[], { json, ...flags }: RoofFlags): Promise<void> {
  const { reconstructRoofs } = await import('../../../tiler/reconstruct/roofs/reconstruct.ts');
  const summary = await runJob(flags.output, ({ signal, show }) =>
    reconstructRoofs({ ...flags, clouds, signal, onProgress: ({ stage, fraction }) => show(stage, fraction) }),
  );
  printResult({ json }, summary, reportOf(summary));
}

function reportOf(summary: RoofSummary): string[] {
  const { output, crs, points, buildings, blocks, dormers, fitError, skipped, warnings } = summary;
  const types = Object.entries(summary.roofTypes)
    .sort(([, a], [, b]) => b - a)
    .map(([type, count]) => `${formatNumber(count)} ${type}`);
  return paragraphs(
    [`Made ${formatCount(buildings, 'building')} from ${formatCount(points, 'point')} into ${output}, in ${crs}.`],
    formatFields([
      ['Roofs', types.length ? [`${types.join(', ')}; ${formatCount(dormers, 'dormer')}`] : []],
      ['Blocks', blocks ? [`${formatNumber(blocks)} in LoD1; cityloom_block_reason says why`] : []],
      [
        'Fit error',
        [`${fitError.median.toFixed(2)} m at the median, at most ${fitError.percentile90.toFixed(2)} m for 90 %`],
      ],
      [
        'Skipped',
        formatList(
          skipped.map(({ id, reason }) => `${id}: ${reason}`),
          MOST_LISTED,
        ),
      ],
      ['Warnings', formatList(warnings, MOST_LISTED)],
    ]),
    [`Next: cityloom build ${shellWord(output)} -o city.db`],
  );
}
