// Styles run here, so that a slow one cannot hold up the page.
import { GrammarError } from '../../../tiler/grammar/language/errors.ts';
import { GeometryError, messageOf } from '../../../tiler/model/errors.ts';
import type { Job, Outcome } from './job.ts';
import { modelOf } from './model.ts';

addEventListener('message', ({ data }: MessageEvent<Job>) => {
  try {
    const model = modelOf(data);
    const transfer = model.batches.flatMap(({ vertices, indices }) => [vertices.buffer, indices.buffer]);
    postMessage({ model } satisfies Outcome, { transfer });
  } catch (error) {
    const place = error instanceof GrammarError ? error.place : undefined;
    const message = error instanceof GeometryError ? `This cannot be built: ${error.message}.` : messageOf(error);
    postMessage({ fault: { message, place } } satisfies Outcome);
  }
});
