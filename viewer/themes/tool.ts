import type { ViewerContext } from '../context.ts';

export function addThemes(_context: ViewerContext): void {}
