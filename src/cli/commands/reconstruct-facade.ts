import { type Command, InvalidArgumentError } from 'commander';
import { UP_AXES } from '../../../tiler/model/choices.ts';
import { DEFAULT_SEED, INPUT_LIMITS } from '../../../tiler/reconstruct/facade/limits.ts';
import type { FacadeOptions } from '../../../tiler/reconstruct/facade/options.ts';
import type { FacadeReport, FacadeSummary } from '../../../tiler/reconstruct/facade/reconstruct.ts';
import { collect, decimal, examples, integerBetween, type JsonFlag, jsonOption, notEmpty, oneOf } from '../flags.ts';
import { formatCount, formatFields, paragraphs } from '../format.ts';
import { runJob } from '../job.ts';
import { printError, printResult } from '../terminal.ts';

type FacadeFlags = Omit<FacadeOptions, 'photos'> & JsonFlag & { out: string };

export function addFacadeCommand(reconstruct: Command): void {
  reconstruct
    .command('facade')
    .summary('find the floors, windows and balconies in a photo or a scan of a wall')
    .description(
      'Parses photos of walls into facades. For a.jpg it writes a.json with the derivation tree, a.overlay.jpg, ' +
        'a.texture.jpg, a.photo.jpg and a.glb.',
    )
    .argument('[photo...]', 'pictures that look straight at a wall, or folders of them', collect)
    .option('-o, --out <folder>', 'where to write', notEmpty, '.')
    .option('--corners <x,y,x,y,x,y,x,y>', "the wall's four corners in an ordinary photo, in pixels", parseCorners)
    .option('--width <metres>', "the wall's width (default: estimated from the floors)", parseMetres)
    .option('--height <metres>', "the wall's height, from the ground to the eaves", parseMetres)
    .option('--scan <cloud>', 'a PLY, OBJ, LAS or LAZ of the wall, for depth; it also works without a photo', notEmpty)
    .addOption(oneOf('--up <axis>', "the scan's vertical axis (default: z, or y if no facade stands along z)", UP_AXES))
    .option('--style <name|file>', 'a style whose facades the parser is to expect', notEmpty)
    .option('--seed <number>', 'the same seed gives the same result', integerBetween(0, 2 ** 32 - 1), DEFAULT_SEED)
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'reconstruct facade photos/*.jpg --out facades',
        'reconstruct facade street.jpg --corners 410,220,2630,510,2790,2900,260,2980 --width 14',
        'reconstruct facade --scan wall.laz',
      ),
    )
    .action(runFacade);
}

async function runFacade(photos: string[], { json, ...flags }: FacadeFlags): Promise<void> {
  const { reconstructFacades } = await import('../../../tiler/reconstruct/facade/reconstruct.ts');
  const summary = await runJob(flags.out, ({ signal, show }) =>
    reconstructFacades({ ...flags, photos, signal, onProgress: (fraction) => show('parsing', fraction) }),
  );
  if (summary.facades.length > 0) printResult({ json }, summary, reportOf(summary));
  for (const { message } of summary.failures) printError(message);
  if (summary.failures.length > 0) process.exitCode = 1;
}

function reportOf({ out, facades, failures, warnings }: FacadeSummary): string[] {
  const failed = failures.length ? `; ${formatCount(failures.length, 'input')} failed` : '';
  return paragraphs(
    [`Wrote ${formatCount(facades.length, 'facade')} to ${out === '.' ? 'this folder' : out}${failed}.`],
    formatFields(facades.map((facade) => [facade.files.result, [describe(facade), ...facade.warnings]])),
    formatFields([
      ['Failed', failures.map(({ input }) => input)],
      ['Warnings', warnings],
    ]),
  );
}

function describe({ width, height, scaleEstimated, counts, confidence }: FacadeReport): string {
  const { window = 0, door, shop, balcony } = counts;
  const found = [
    formatCount(window, 'window'),
    door && formatCount(door, 'door'),
    shop && formatCount(shop, 'shop'),
    balcony && (balcony === 1 ? '1 balcony' : `${balcony} balconies`),
  ];
  const size = `${scaleEstimated ? 'about ' : ''}${width.toFixed(1)} by ${height.toFixed(1)} m`;
  return `${size}, ${found.filter(Boolean).join(', ')}; confidence ${confidence.toFixed(2)}`;
}

function parseCorners(text: string): FacadeOptions['corners'] {
  const numbers = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(decimal);
  if (numbers.length !== 8) throw new InvalidArgumentError('Give eight numbers: x and y of each corner.');
  return [0, 2, 4, 6].map((i) => [numbers[i], numbers[i + 1]]);
}

function parseMetres(text: string): number {
  const { leastMetres, mostMetres } = INPUT_LIMITS;
  if (decimal(text) >= leastMetres && decimal(text) <= mostMetres) return decimal(text);
  throw new InvalidArgumentError(`Give metres, from ${leastMetres} to ${mostMetres}.`);
}
