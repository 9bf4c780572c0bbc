import type { CsvFacts } from './csv/options.ts';

/** What was stored of a series, and everything that was left out. */
export interface SeriesSummary {
  city: string;
  name: string;
  revision: string;
  /** Whether it took the place of a series of the same name. */
  replaced: boolean;
  /** The buildings that have it. */
  series: number;
  /** Those with a value. */
  samples: number;
  gaps: number;
  /** Samples that were given again, and count once. */
  repeats: number;
  /** Of the samples as they are stored. */
  bytes: number;
  /** Of the copy that streams by tile, with the means of the blocks. */
  sheetBytes: number;
  windows: number;
  /** In the values' unit. */
  tolerance: number;
  /** The largest difference between a sample as it was given and as it decodes. */
  maxError: number;
  /** The first and the last sample's time, in ISO 8601. */
  from: string;
  to: string;
  /** How many ids name no building of the city, and the first few. */
  unknownIdCount: number;
  unknownIds: string[];
  /** How a CSV file was read. */
  read?: CsvFacts;
  warnings: string[];
  seconds: number;
}
