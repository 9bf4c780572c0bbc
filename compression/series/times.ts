import { expectSound } from './errors.ts';
import { differences, readList, writeList } from './number-list.ts';
import { readFloat, readIndex, readSigned, writeCount, writeFloat, writeSigned } from './numbers.ts';
import type { RangeDecoder, RangeEncoder } from './range-coder.ts';
import { firstDisorder } from './samples.ts';

/** An hour, a minute, a second and a millisecond. */
const UNITS = [3_600_000, 60_000, 1000, 1];
const MAX_TIME = 2 ** 48;

/** Writes times exactly: whole milliseconds as runs of equal intervals, and others as floats. */
export function writeTimes(encoder: RangeEncoder, times: Float64Array): void {
  if (times.length === 0) return;
  const unit = UNITS.find((unit) => times.every((time) => Number.isInteger(time / unit) && Number.isInteger(time)));
  const isWhole = unit !== undefined && -times[0] <= MAX_TIME && times[times.length - 1] <= MAX_TIME;
  encoder.bits(Number(isWhole), 1);
  if (!isWhole) {
    for (const time of times) writeFloat(encoder, time);
    return;
  }
  const intervals: number[] = [];
  const repeats: number[] = [];
  for (let i = 1; i < times.length; i++) {
    const interval = (times[i] - times[i - 1]) / unit;
    if (interval === intervals.at(-1)) repeats[repeats.length - 1]++;
    else {
      intervals.push(interval);
      repeats.push(0);
    }
  }
  encoder.bits(UNITS.indexOf(unit), 2);
  writeSigned(encoder, times[0] / unit);
  if (times.length === 1) return;
  writeCount(encoder, intervals.length - 1);
  writeList(encoder, differences(intervals));
  // The last run takes the times that are left.
  writeList(encoder, repeats.slice(0, -1));
}

/** Fills `times`. */
export function readTimes(decoder: RangeDecoder, times: Float64Array): Float64Array {
  if (times.length === 0) return times;
  if (decoder.bits(1)) return readRuns(decoder, times);
  for (let i = 0; i < times.length; i++) times[i] = readFloat(decoder);
  expectSound(firstDisorder(times) < 0, 'its times are out of order');
  return times;
}

function readRuns(decoder: RangeDecoder, times: Float64Array): Float64Array {
  const unit = UNITS[decoder.bits(2)];
  let time = readSigned(decoder) * unit;
  times[0] = time;
  if (times.length === 1) return times;
  const runs = readIndex(decoder, times.length - 2) + 1;
  const changes = readList(decoder, runs);
  const repeats = readList(decoder, runs - 1);
  for (let run = 0, i = 1, interval = 0; run < runs; run++) {
    const end = run < runs - 1 ? i + repeats[run] + 1 : times.length;
    expectSound(end > i && end <= times.length, 'a run of times is out of range');
    interval += changes[run] * unit;
    expectSound(
      interval > 0 && time >= -MAX_TIME && time + (end - i) * interval <= MAX_TIME,
      'its times are out of order',
    );
    for (; i < end; i++) {
      time += interval;
      times[i] = time;
    }
  }
  return times;
}
