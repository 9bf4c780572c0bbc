import type { Command } from 'commander';
import { DATE_ORDERS, DECIMALS, LAYOUTS, TIME_NUMBERS } from '../../tiler/series/csv/choices.ts';
import { collect, notEmpty, oneOf } from './flags.ts';

/** The flags that settle what a table of samples leaves open. Each is named as its option in `CsvOptions`. */
export function addCsvFlags(command: Command): Command {
  return command
    .optionsGroup('Reading, where the file leaves it open:')
    .option('--time-zone <zone>', 'the zone of times without an offset, such as Europe/Berlin (default: UTC)', notEmpty)
    .addOption(oneOf('--date-order <order>', 'the order of day, month and year in 01/02/2024', DATE_ORDERS))
    .addOption(oneOf('--time-numbers <kind>', 'what a time that is a bare number counts', TIME_NUMBERS))
    .addOption(oneOf('--decimal <mark>', 'the decimal mark', DECIMALS))
    .addOption(oneOf('--layout <layout>', 'a row a sample (long), or a column a building (wide)', LAYOUTS))
    .option('--id-column <column>', "the buildings' ids, by heading or by position from 1", notEmpty)
    .option('--time-column <column>', 'the times or dates', notEmpty)
    .option('--value-column <column>', 'the values', notEmpty)
    .option('--missing <text>', 'a cell that marks a gap, such as -9999; may be repeated', collect)
    .option('--encoding <name>', 'the encoding, if not Unicode or Windows-1252', notEmpty);
}
