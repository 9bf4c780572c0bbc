import { HTTPException } from 'hono/http-exception';

/** A request's body. One past the limit is refused as soon as it says or shows so, and is never held whole. */
export async function readBody(request: Request, limit: number): Promise<Uint8Array> {
  const tooLarge = (): HTTPException =>
    new HTTPException(413, { message: `The body may hold at most ${limit} bytes; the command line takes more.` });
  if (Number(request.headers.get('Content-Length')) > limit) throw tooLarge();
  if ((request.headers.get('Content-Encoding') ?? 'identity').toLowerCase() !== 'identity') {
    throw new HTTPException(415, { message: 'Send the body without a Content-Encoding.' });
  }

  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  // Cancelling the stream would close the connection before the refusal is sent.
  const reader = request.body?.getReader();
  while (reader) {
    const { done, value } = await reader.read().catch(brokenOff);
    if (done) break;
    length += value.length;
    if (length > limit) throw tooLarge();
    chunks.push(value as Uint8Array<ArrayBuffer>);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function brokenOff(): never {
  throw new HTTPException(400, { message: 'The body broke off before its end.' });
}
