import type { Command } from 'commander';
import { examples } from '../flags.ts';
import { addMotionCommand } from './reconstruct-motion.ts';

export function addReconstructCommand(program: Command): void {
  const reconstruct = program
    .command('reconstruct')
    .summary('turn captures into models')
    .addHelpText('after', examples('reconstruct motion frames/ -o dance.glb'));
  addMotionCommand(reconstruct);
}
