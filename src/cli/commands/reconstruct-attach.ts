import type { Command } from 'commander';

export function addAttachCommand(_reconstruct: Command): void {}
