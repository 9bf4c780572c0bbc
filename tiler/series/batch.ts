/** Parallel entries, in any order. Times are milliseconds since 1970, and a value of NaN is a gap. */
export interface SampleBatch {
  ids: ArrayLike<string>;
  times: ArrayLike<number>;
  values: ArrayLike<number>;
}
