import { CityloomError } from '../../../model/errors.ts';
import { numberOf } from '../../../read/models/obj/statements.ts';
import { quote } from '../../../read/wording.ts';
import { type Header, MEND, type ScalarType } from './header.ts';

/** The numbers after a PLY's header, one by one. */
export interface Values {
  next(type: ScalarType): number;
  /** Each checks that nothing is left over, of a record and of the file. */
  endRecord(): void;
  endFile(): void;
  fault(message: string): CityloomError;
}

const SIZES = { Int8: 1, Uint8: 1, Int16: 2, Uint16: 2, Int32: 4, Uint32: 4, Float32: 4, Float64: 8 };
const ENDS_EARLY = 'the data ends before the header says';
const ENDS_LATE = 'there is more data than the header says';
const NOT_A_NUMBER = /^[-+]?(nan|inf)/i;
const [LINE_FEED, RETURN, DOS_END_MARK] = [10, 13, '\x1a'];

export function binaryValues(bytes: Buffer, header: Header, file: string): Values {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = header.format === 'binary_little_endian';
  let at = header.byte;
  const fault = (message: string): CityloomError => new CityloomError(`${file}, byte ${at}: ${message}; ${MEND}.`);
  return {
    fault,
    next(type) {
      if (at + SIZES[type] > bytes.length) throw fault(ENDS_EARLY);
      at += SIZES[type];
      return view[`get${type}`](at - SIZES[type], isLittleEndian);
    },
    endRecord() {},
    endFile() {
      if (bytes.subarray(at).some((byte) => byte > 32)) throw fault(ENDS_LATE);
    },
  };
}

/** A record is a line, so that one value too many or too few cannot shift all that follow. */
export function asciiValues(bytes: Buffer, header: Header, file: string): Values {
  let [at, line] = [header.byte, header.line - 1];
  let words: string[] | undefined;
  let used = 0;
  const fault = (message: string): CityloomError => new CityloomError(`${file}, line ${line}: ${message}; ${MEND}.`);

  function nextLine(): string[] | undefined {
    while (at < bytes.length) {
      const start = at;
      while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
      const text = bytes.toString('utf8', start, at).trim();
      at += bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1;
      line++;
      if (text && text !== DOS_END_MARK) return text.split(/\s+/);
    }
    return undefined;
  }

  return {
    fault,
    next() {
      words ??= nextLine();
      if (!words) throw fault(ENDS_EARLY);
      if (used === words.length) throw fault('the line has fewer values than the header says');
      const word = words[used++];
      const value = numberOf(word);
      if (Number.isNaN(value) && !NOT_A_NUMBER.test(word)) throw fault(`${quote(word)} is not a number`);
      return value;
    },
    endRecord() {
      if (words && used < words.length) throw fault('the line has more values than the header says');
      [words, used] = [undefined, 0];
    },
    endFile() {
      if (nextLine()) throw fault(ENDS_LATE);
    },
  };
}
