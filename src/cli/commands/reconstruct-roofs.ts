import type { Command } from 'commander';

export function addRoofsCommand(_reconstruct: Command): void {}
