import { BuildLog } from '../../build/build-log.ts';
import { loadStyle } from '../../build/load-style.ts';
import { compileStyle } from '../../grammar/style.ts';
import type { FacadePrior } from './parse/parse.ts';
import { priorOfStyle } from './parse/style-prior.ts';

/** What a style's facades are like. Remarks on its assets are dropped, since only its layout matters here. */
export async function readPrior(style: string): Promise<FacadePrior> {
  const log = new BuildLog({ inputs: [style], attribution: [], strict: false });
  return priorOfStyle(compileStyle(await loadStyle(style, log)));
}
