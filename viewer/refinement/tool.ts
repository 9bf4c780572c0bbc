import type { ViewerContext } from '../context.ts';

export function addRefinement(_context: ViewerContext): void {}
