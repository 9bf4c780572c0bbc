import type { ViewerContext } from '../context.ts';

export function addGhostViews(_context: ViewerContext): void {}
