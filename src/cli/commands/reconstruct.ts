import type { Command } from 'commander';
import { examples } from '../flags.ts';
import { addAttachCommand } from './reconstruct-attach.ts';
import { addFacadeCommand } from './reconstruct-facade.ts';
import { addMotionCommand } from './reconstruct-motion.ts';
import { addRoofsCommand } from './reconstruct-roofs.ts';

export function addReconstructCommand(program: Command): void {
  const reconstruct = program
    .command('reconstruct')
    .summary('turn photos, scans and captured motion into models')
    .addHelpText(
      'after',
      examples(
        'reconstruct facade wall.jpg --out facades',
        'reconstruct roofs city.laz --footprints plots.gpkg -o roofs.city.jsonl',
        'reconstruct motion frames/ -o dance.glb',
      ),
    );
  addFacadeCommand(reconstruct);
  addAttachCommand(reconstruct);
  addRoofsCommand(reconstruct);
  addMotionCommand(reconstruct);
}
