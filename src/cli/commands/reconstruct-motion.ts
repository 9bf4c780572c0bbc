import type { Command } from 'commander';

export function addMotionCommand(_reconstruct: Command): void {}
