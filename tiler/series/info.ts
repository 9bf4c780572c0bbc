/** What a city's manifest says about one of its series. Times are milliseconds since 1970. */
export interface SeriesInfo {
  name: string;
  /** Changes whenever any of its sheets does. */
  version: string;
  unit?: string;
  /** Set where the values are made up. */
  generated?: true;
  /** The zone in which its times are shown. */
  timeZone: string;
  tolerance: number;
  buildings: number;
  /** Those that have a value. */
  samples: number;
  /** Of the buildings' samples as they are stored, without the sheets. */
  bytes: number;
  /** The first and the last sample's time. */
  from: number;
  to: number;
  /** The usual time between two samples of a building. */
  step: number;
  least: number;
  most: number;
  /** Round, ascending limits of at most seven classes that suit the values. */
  breaks: number[];
  /** The time at which each window starts. It lasts until the next one does. */
  windows: number[];
}
