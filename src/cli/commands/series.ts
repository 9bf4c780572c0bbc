import type { Command } from 'commander';

export function addSeriesCommand(_program: Command): void {}
