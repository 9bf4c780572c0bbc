import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { headOf } from '../../read/input/input.ts';
import { decodeText } from '../../read/input/text.ts';
import { quote } from '../../read/wording.ts';
import type { Source } from './source.ts';

const WORKBOOK = /^(504b0304|d0cf11e0)/;
const BYTE_ORDER_MARK = /^(efbbbf|fffe|feff)/;

type Progress = (fraction: number) => void;

/** The file's text in pieces, with every line ending in a line feed alone. */
export async function* textOf(source: Source, onProgress?: Progress): AsyncGenerator<string> {
  const { encoding, signal } = source.options;
  const start = (await headOf(source.input)).toString('hex', 0, 4);
  if (WORKBOOK.test(start)) throw source.error(undefined, 'this is a workbook or an archive; save the sheet as CSV.');
  const isNamed = encoding !== undefined && !BYTE_ORDER_MARK.test(start);
  let endedInReturn = false;
  for await (let text of isNamed ? decodeAs(encoding, source, onProgress) : decodeAny(source, onProgress)) {
    signal?.throwIfAborted();
    if (text === '') continue;
    if (endedInReturn && text[0] === '\n') text = text.slice(1);
    endedInReturn = text.endsWith('\r');
    yield text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }
}

async function* decodeAs(encoding: string, source: Source, onProgress?: Progress): AsyncGenerator<string> {
  if (!iconv.encodingExists(encoding)) {
    throw source.error(undefined, `${quote(encoding)} is no encoding; give --encoding one such as windows-1250.`);
  }
  const decoder = iconv.getDecoder(encoding);
  for await (const chunk of source.input.bytes(onProgress)) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

/** The first text beyond ASCII decides between UTF-8 and Windows-1252. */
async function* decodeAny(source: Source, onProgress?: Progress): AsyncGenerator<string> {
  let isUnicode: boolean | undefined;
  for await (const chunk of wholeCharacters(decodeText(source.input, onProgress))) {
    if (chunk.includes(0)) {
      const line = await firstLineWith(source, (bytes) => bytes.includes(0));
      throw source.error(line, 'a zero byte shows that this is not plain text; save the table as CSV in UTF-8.');
    }
    if (isAscii(chunk)) {
      yield chunk.toString('latin1');
      continue;
    }
    const isValid = isUtf8(chunk);
    isUnicode ??= isValid || linesOf(chunk).some((bytes) => !isAscii(bytes) && isUtf8(bytes));
    if (isUnicode && !isValid) {
      const line = await firstLineWith(source, (bytes) => !isUtf8(bytes));
      throw source.error(
        line,
        'this line is not UTF-8, though others are; save the file as UTF-8, or give --encoding.',
      );
    }
    if (!isUnicode) source.warn('encoding', undefined, 'not UTF-8, so read as Windows-1252; --encoding names another.');
    yield isUnicode ? chunk.toString() : iconv.decode(chunk, 'windows-1252');
  }
}

/** Lines are not counted on the way, since only a fault needs them. */
async function firstLineWith(source: Source, isFaulty: (bytes: Buffer) => boolean): Promise<number | undefined> {
  let line = 1;
  for await (const chunk of wholeCharacters(decodeText(source.input))) {
    const lines = linesOf(chunk);
    const index = lines.findIndex(isFaulty);
    if (index >= 0) return line + index;
    line += lines.length - 1;
  }
  return undefined;
}

function linesOf(chunk: Buffer): Buffer[] {
  const lines = chunk.toString('latin1').split(chunk.includes('\n') ? '\n' : '\r');
  return lines.map((line) => Buffer.from(line, 'latin1'));
}

/** Moves what may be the start of a UTF-8 sequence from the end of each chunk to the next. */
async function* wholeCharacters(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = rest.length ? Buffer.concat([rest, chunk]) : chunk;
    const tail = Math.max(bytes.length - 3, 0);
    const lead = bytes.subarray(tail).findLastIndex((byte) => byte >= 0xc0);
    const end = lead < 0 ? bytes.length : tail + lead;
    yield bytes.subarray(0, end);
    rest = bytes.subarray(end);
  }
  yield rest;
}
