import type { Command } from 'commander';
import { CityloomError } from '../../../tiler/model/errors.ts';
import type { AttachSummary, WallListing } from '../../../tiler/reconstruct/attach/attach.ts';
import { compassPointOf, WallChoiceError } from '../../../tiler/reconstruct/attach/choose-wall.ts';
import { examples, type JsonFlag, jsonOption, notEmpty } from '../flags.ts';
import { runJob } from '../job.ts';
import { printLines, printResult } from '../terminal.ts';

interface AttachFlags extends JsonFlag {
  building: string;
  wall?: string;
  texture?: boolean;
  force?: boolean;
  remove?: boolean;
  list?: boolean;
}

export function addAttachCommand(reconstruct: Command): void {
  reconstruct
    .command('attach')
    .summary('put a reconstructed facade on a wall of a city file')
    .description('Stretches a result of "reconstruct facade" to a wall, even while the city is served.')
    .argument('<city.db>', 'the city file to change', notEmpty)
    .argument('[result.json]', 'the facade', notEmpty)
    .requiredOption('--building <id>', 'the building', notEmpty)
    .option(
      '--wall <wall>',
      'south, SW, a bearing as 200deg, a number from --list, or lon,lat (default: the obvious one)',
    )
    .option('--texture', 'show the photo on the wall, and not just its colours')
    .option('--force', 'accept a result of low confidence')
    .option('--remove', "take the wall's facade off")
    .option('--list', "list the building's walls, and change nothing")
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'reconstruct attach city.db facades/a.json --building way/123 --wall south --texture',
        'reconstruct attach city.db --building way/123 --list',
        'reconstruct attach city.db --building way/123 --wall 2 --remove',
      ),
    )
    .action(runAttach);
}

async function runAttach(city: string, result: string | undefined, flags: AttachFlags): Promise<void> {
  const { json, building, wall, texture, force, remove, list } = flags;
  if ([result, remove, list].filter(Boolean).length !== 1) {
    throw new CityloomError(`${city}: name a result to attach, or pass --remove, or pass --list; just one of them.`);
  }
  const { attachFacade, detachFacade, listingOf, listWalls } = await import(
    '../../../tiler/reconstruct/attach/attach.ts'
  );
  if (list) {
    const walls = await listWalls(city, building);
    return printResult({ json }, { building, walls }, walls.map(lineOf));
  }
  const summary = await runJob(city, ({ signal, show }) => {
    const onProgress = ({ stage, fraction }: { stage: string; fraction: number }): void => show(stage, fraction);
    const common = { city, building, wall, signal, onProgress };
    return result ? attachFacade({ ...common, result, texture, force }) : detachFacade(common);
  }).catch((error) => {
    if (error instanceof WallChoiceError) printLines(process.stderr, error.walls.map(listingOf).map(lineOf));
    throw error;
  });
  printResult({ json }, summary, reportOf(summary, Boolean(remove)));
}

function reportOf({ city, building, wall, warnings }: AttachSummary, isRemoved: boolean): string[] {
  const deed = isRemoved ? 'Removed the facade of' : wall.hasFacade ? 'Replaced the facade of' : 'Attached a facade to';
  return [
    `${deed} wall ${wall.number} (${compassPointOf(wall.bearing)}, ${sizeOf(wall)}) of ${building} in ${city}.`,
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}

function lineOf(wall: WallListing): string {
  const { number, bearing, at, isParty, hasFacade } = wall;
  const direction = `${compassPointOf(bearing).padEnd(2)} ${`${bearing}deg`.padStart(6)}`;
  const notes = [isParty && 'party wall', hasFacade && 'has a facade'].filter(Boolean).join(', ');
  const place = at.map((degrees) => degrees.toFixed(6)).join(',');
  return `${String(number).padStart(3)}  ${direction}  ${sizeOf(wall).padStart(15)}  ${place}  ${notes}`.trimEnd();
}

function sizeOf({ width, height }: WallListing): string {
  return `${width.toFixed(1)} by ${height.toFixed(1)} m`;
}
