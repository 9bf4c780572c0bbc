import { CityloomError } from '../../model/errors.ts';
import { fileInput } from '../../read/input/file.ts';
import type { Input } from '../../read/input/input.ts';
import { walk } from '../../read/input/walk.ts';
import type { CsvLog, CsvOptions } from './options.ts';

/** The file that is being read, and the way to tell the user about it. */
export class Source {
  readonly input: Input;
  readonly options: CsvOptions;
  readonly #log: CsvLog;
  readonly #warned = new Set<string>();

  static async open(path: string, options: CsvOptions, log: CsvLog): Promise<Source> {
    const [file] = await walk(path);
    if (!file || file.inFolder) throw new CityloomError(`${path}: this is a folder; name a CSV file.`);
    return new Source(fileInput(file), options, log);
  }

  private constructor(input: Input, options: CsvOptions, log: CsvLog) {
    this.input = input;
    this.options = options;
    this.#log = log;
  }

  error(line: number | undefined, text: string): CityloomError {
    return new CityloomError(this.#placed(line, text));
  }

  /** Warns only of the first case of each topic. */
  warn(topic: string, line: number | undefined, text: string): void {
    if (this.#warned.has(topic)) return;
    this.#warned.add(topic);
    this.#log.warn(this.#placed(line, text));
  }

  #placed(line: number | undefined, text: string): string {
    return `${this.input.name}${line === undefined ? '' : `, line ${line}`}: ${text}`;
  }
}

/** A copy of a cell to keep. The cell itself is a slice, which holds a whole chunk of the file in memory. */
export function detached(cell: string): string {
  return Buffer.from(cell).toString();
}
