import type { Command } from 'commander';

export function addFacadeCommand(_reconstruct: Command): void {}
