import { CityloomError } from '../../../model/errors.ts';
import { faultAt } from '../../../read/models/obj/statements.ts';
import { quote } from '../../../read/wording.ts';
import { SCAN_LIMITS } from '../limits.ts';

export type ScalarType = 'Int8' | 'Uint8' | 'Int16' | 'Uint16' | 'Int32' | 'Uint32' | 'Float32' | 'Float64';

export interface Property {
  name: string;
  type: ScalarType;
  /** For a list: the type of the count that precedes its items. */
  countType?: ScalarType;
}

export interface Element {
  name: string;
  count: number;
  properties: Property[];
}

export interface Header {
  format: string;
  elements: Element[];
  /** Where the data begins. */
  byte: number;
  line: number;
}

export const MEND = 'the file is damaged or cut off, so export it again';

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'];
const TYPES: [ScalarType, string][] = [
  ['Int8', 'char'],
  ['Uint8', 'uchar'],
  ['Int16', 'short'],
  ['Uint16', 'ushort'],
  ['Int32', 'int'],
  ['Uint32', 'uint'],
  ['Float32', 'float'],
  ['Float64', 'double'],
];

export function parseHeader(bytes: Buffer, file: string): Header {
  const head = bytes.toString('latin1', 0, SCAN_LIMITS.plyHeaderBytes).toLowerCase();
  // Binary data may begin with a line feed, so a carriage return is only taken with one if the first line has both.
  const lineEnd = /\r\n|\r|\n/.exec(head)?.[0] === '\r' ? '\\r' : '\\r?\\n';
  const end = new RegExp(`^[ \\t]*end_header[ \\t]*(${lineEnd}|$)`, 'm').exec(head);
  if (!end) throw new CityloomError(`${file}: the header has no end_header line; ${MEND}.`);
  const lines = bytes
    .toString('utf8', 0, end.index)
    .toLowerCase()
    .split(/\r\n|\r|\n/);
  const header: Header = { format: '', elements: [], byte: end.index + end[0].length, line: lines.length + 1 };
  for (const [i, text] of lines.entries()) {
    const [keyword, ...words] = text.trim().split(/\s+/);
    const refuse = (): never => {
      throw faultAt({ file, line: i + 1 }, `${quote(text.trim())} is no valid PLY ${keyword}; export the file again`);
    };
    const typeOf = (word: string): ScalarType =>
      TYPES.find(([type, alias]) => word === alias || word === type.toLowerCase())?.[0] ?? refuse();
    if (keyword === 'format') {
      header.format = FORMATS.includes(words[0]) && Number.parseFloat(words[1]) === 1 ? words[0] : refuse();
    } else if (keyword === 'element') {
      header.elements.push({
        name: words[0],
        count: /^\d+$/.test(words[1]) ? Number(words[1]) : refuse(),
        properties: [],
      });
    } else if (keyword === 'property') {
      const property =
        words[0] === 'list'
          ? { name: words[3], type: typeOf(words[2]), countType: typeOf(words[1]) }
          : { name: words[1], type: typeOf(words[0]) };
      (header.elements.at(-1) ?? refuse()).properties.push(property);
    }
  }
  if (!header.format) throw new CityloomError(`${file}: the header has no format line; ${MEND}.`);
  return header;
}
