import type { ViewerContext } from '../context.ts';

export function addPanorama(_context: ViewerContext): void {}
