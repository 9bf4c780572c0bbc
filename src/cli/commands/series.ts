import { type Command, InvalidArgumentError } from 'commander';
import type { AddSeriesOptions } from '../../../tiler/series/options.ts';
import { withCity } from '../city.ts';
import { examples, type JsonFlag, jsonOption, notEmpty, oneOf } from '../flags.ts';
import { runJob } from '../job.ts';
import { addCsvFlags } from '../series-csv-flags.ts';
import { describeSeries, seriesReport } from '../series-report.ts';
import { printResult } from '../terminal.ts';

type AddFlags = Omit<AddSeriesOptions, 'city' | 'input' | 'onProgress' | 'signal'> & JsonFlag;

const ADD_EXAMPLE = 'series add city.db meters.csv --name energy --unit kWh --tolerance 0.05';

export function addSeriesCommand(program: Command): void {
  const series = program
    .command('series')
    .summary("add, list or remove buildings' values over time")
    .description("Keeps buildings' values over time, such as energy use or temperature, in a city file.")
    .addHelpText('after', examples(ADD_EXAMPLE, 'series list city.db', 'series remove city.db energy'));

  const add = series
    .command('add')
    .summary('compress a table of samples into a city file')
    .description('Compresses a table of samples into a city file in one step, even while it is served.')
    .argument('<city.db>', 'the city file to change', notEmpty)
    .argument('<file.csv>', 'rows of id, time and value; or a time and then a column for each building', notEmpty)
    .requiredOption('--name <name>', 'what the series is called; one of the same name is replaced', notEmpty)
    .requiredOption(
      '--tolerance <error>',
      'the most that a sample may change: 0.05, or 1% of the range',
      parseTolerance,
    )
    .addOption(
      oneOf('--effort <effort>', 'how hard to compress (default: best up to a million samples)', ['best', 'fast']),
    )
    .option('--unit <unit>', 'shown beside the values, such as kWh', notEmpty)
    .option('--generated', 'label the values as made up')
    .addOption(jsonOption());
  addCsvFlags(add)
    .addHelpText(
      'after',
      examples(ADD_EXAMPLE, 'series add city.db rooms.csv --name temperature --tolerance 1% --time-zone Europe/Berlin'),
    )
    .action(runAdd);

  series
    .command('list')
    .description("Lists a city file's series.")
    .summary("list a city file's series")
    .argument('<city.db>', 'a city file', notEmpty)
    .addOption(jsonOption())
    .addHelpText('after', examples('series list city.db'))
    .action(runList);

  series
    .command('remove')
    .summary('remove a series from a city file')
    .description('Removes a series from a city file in one step, even while it is served.')
    .argument('<city.db>', 'the city file to change', notEmpty)
    .argument('<name>', 'the series', notEmpty)
    .addOption(jsonOption())
    .addHelpText('after', examples('series remove city.db energy'))
    .action(runRemove);
}

async function runAdd(city: string, input: string, { json, ...flags }: AddFlags): Promise<void> {
  const { addSeries } = await import('../../../tiler/series/add.ts');
  const summary = await runJob(city, ({ signal, show }) =>
    addSeries({ ...flags, city, input, signal, onProgress: ({ stage, fraction }) => show(stage, fraction) }),
  );
  printResult({ json }, summary, seriesReport(summary));
}

async function runList(city: string, flags: JsonFlag): Promise<void> {
  const series = await withCity(city, async (_, manifest) => manifest.series ?? []);
  printResult(flags, { series }, series.length ? series.map(describeSeries) : [`${city} has no series.`]);
}

async function runRemove(city: string, name: string, flags: JsonFlag): Promise<void> {
  const { removeSeries } = await import('../../../tiler/series/remove.ts');
  const summary = await runJob(city, ({ signal }) => removeSeries({ city, name, signal }));
  printResult(flags, summary, [`Removed the series ${name} from ${city}.`]);
}

function parseTolerance(text: string): number | string {
  const [, number, percent] = /^\s*((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(%?)\s*$/i.exec(text) ?? [];
  if (!number)
    throw new InvalidArgumentError('Give a number from 0, such as 0.05, or a share of the range, such as 1%.');
  return percent ? `${number}%` : Number(number);
}
