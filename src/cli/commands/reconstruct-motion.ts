import { type Command, InvalidArgumentError } from 'commander';
import {
  DEFAULT_FPS,
  DEFAULT_PATCHES,
  DEFAULT_TOLERANCE_SHARE,
  MAX_PATCHES,
} from '../../../tiler/reconstruct/motion/defaults.ts';
import type { MotionOptions } from '../../../tiler/reconstruct/motion/options.ts';
import type { MotionSummary } from '../../../tiler/reconstruct/motion/reconstruct.ts';
import { collect, decimal, examples, integerBetween, type JsonFlag, jsonOption, notEmpty } from '../flags.ts';
import { formatBytes, formatCount, formatFields, formatNumber, paragraphs } from '../format.ts';
import { runJob } from '../job.ts';
import { addModelFlags } from '../reading-flags.ts';
import { printResult } from '../terminal.ts';

type MotionFlags = Omit<MotionOptions, 'frames'> & JsonFlag;

export function addMotionCommand(reconstruct: Command): void {
  const command = reconstruct
    .command('motion')
    .summary('track a moving surface, and write it as an animated GLB')
    .description(
      'Tracks one mesh through a sequence of meshes or point clouds, and writes it as an animated GLB. ' +
        'With --position, a CZML file beside it places it for CesiumJS.',
    )
    .argument('<frame...>', 'OBJ or PLY files, or folders of them; played in natural order', collect)
    .requiredOption('-o, --output <file.glb>', 'the file to write', notEmpty)
    .option('--reference <mesh>', 'the mesh to track (default: the first frame)', notEmpty)
    .option('--fps <rate>', 'frames a second', positive, DEFAULT_FPS)
    .option(
      '--tolerance <length>',
      `how far compression may move a vertex, in the frames' unit (default: ${100 * DEFAULT_TOLERANCE_SHARE} % of the diagonal)`,
      positive,
    )
    .option('--patches <count>', 'rigid pieces, each a joint', integerBetween(1, MAX_PATCHES), DEFAULT_PATCHES)
    .addOption(jsonOption());
  addModelFlags(command)
    .addHelpText(
      'after',
      examples(
        'reconstruct motion frames/ -o dance.glb',
        'reconstruct motion clouds/ --reference dancer.obj --fps 25 --position 4.36,52.01 -o dance.glb',
      ),
    )
    .action(runMotion);
}

async function runMotion(frames: string[], { json, ...flags }: MotionFlags): Promise<void> {
  const { reconstructMotion } = await import('../../../tiler/reconstruct/motion/reconstruct.ts');
  const summary = await runJob(flags.output, ({ signal, show }) =>
    reconstructMotion({ ...flags, frames, signal, onProgress: (fraction) => show('tracking', fraction) }),
  );
  printResult({ json }, summary, reportOf(summary));
}

function reportOf(summary: MotionSummary): string[] {
  const { output, frames, vertices, patches, bytes, animationBytes, tolerance, maxError, czml, fits } = summary;
  const percent = (share: number): string => `${Math.round(100 * share)} %`;
  const rounded = (length: number): number => Number(length.toPrecision(2));
  const worst = fits.reduce((a, b) => (b.matched + b.covered < a.matched + a.covered ? b : a));
  return paragraphs(
    [
      `Tracked ${formatNumber(vertices)} vertices through ${formatCount(frames, 'frame')} into ${output}: ${formatBytes(bytes)}.`,
    ],
    formatFields([
      ['Animation', [`${formatBytes(animationBytes)} for ${formatCount(patches, 'joint')}`]],
      ['Compression', [`moves a vertex by at most ${rounded(maxError)}, of ${rounded(tolerance)} allowed`]],
      [
        'Worst fit',
        [
          `${worst.file}: ${percent(worst.matched)} of its points matched, ${percent(worst.covered)} of the surface covered`,
        ],
      ],
      ['Placed by', czml ? [czml] : []],
      ['Warnings', summary.warnings],
    ]),
  );
}

function positive(text: string): number {
  if (decimal(text) > 0) return decimal(text);
  throw new InvalidArgumentError('Give a number above 0.');
}
