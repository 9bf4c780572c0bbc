import { resolve } from 'node:path';
import { HTTPException } from 'hono/http-exception';
import { CityloomError, OverloadedError } from '../../../tiler/model/errors.ts';
import { StorageError } from '../../../tiler/store/change-city.ts';
import { applyChanges, type Changes } from '../../../tiler/update/changes.ts';
import { UnknownBuildingError } from '../../../tiler/update/errors.ts';
import type { UpdateSummary } from '../../../tiler/update/summary.ts';
import type { Live } from '../routes/live.ts';
import type { BoundedQueue } from './bounded-queue.ts';
import type { Log } from './log.ts';

/** Changes to cities, whose files are given by name. */
export function writesTo(
  files: Map<string, string>,
  queue: BoundedQueue,
  log: Log,
): Pick<Live, 'put' | 'putFacades' | 'remove'> {
  const paths = new Map([...files].map(([city, file]) => [city, resolve(file)]));

  async function apply(city: string, id: string, changes: Changes): Promise<UpdateSummary> {
    const path = paths.get(city) as string;
    const summary = await applyChanges(path, changes).catch((error) => {
      throw forClient(error, (message) => message.replaceAll(path, () => `The city ${JSON.stringify(city)}`));
    });
    const { revision, added, replaced, removed } = summary;
    log.write('info', 'change', { city, id, revision, added, replaced, removed });
    return summary;
  }

  return {
    put: (city, id, readBody) =>
      queue.run(async () => {
        const { revision, added, warnings } = await apply(city, id, { put: { id, body: await readBody() } });
        return { revision, warnings, isNew: added > 0 };
      }),
    putFacades: (city, id, readBody) =>
      queue.run(async () => {
        const { revision, warnings } = await apply(city, id, { facades: { id, body: await readBody() } });
        return { revision, warnings, isNew: false };
      }),
    remove: (city, id) => queue.run(async () => void (await apply(city, id, { remove: [id] }))),
  };
}

/** A file that cannot be written is the server's fault, and stays one. A client learns no path. */
function forClient(error: unknown, withoutPath: (message: string) => string): unknown {
  if (error instanceof OverloadedError) return new OverloadedError(withoutPath(error.message), error.retryAfterSeconds);
  if (error instanceof StorageError || !(error instanceof CityloomError)) return error;
  return new HTTPException(error instanceof UnknownBuildingError ? 404 : 422, { message: withoutPath(error.message) });
}
