import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { listenForRevisions } from '../../viewer/revisions.ts';

const shown = vi.hoisted(() => new Set());
vi.mock('../../viewer/ui/status.ts', () => ({
  showMessage: (text) => shown.add(text),
  withdrawMessage: (text) => shown.delete(text),
}));

let streams: Stream[];

class Stream extends EventTarget {
  static CLOSED = 2;
  readyState = 0;

  constructor() {
    super();
    streams.push(this);
  }

  close() {
    this.readyState = Stream.CLOSED;
  }
}

const tell = (type) => streams.at(-1).dispatchEvent(new Event(type));

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal('window', globalThis).stubGlobal('EventSource', Stream).stubGlobal('document', new EventTarget());
  streams = [];
  shown.clear();
  listenForRevisions('events', () => {});
});
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

describe('a lost server', () => {
  it('is not reported if it is back within seconds', () => {
    tell('error');
    vi.advanceTimersByTime(3000);
    tell('open');
    vi.advanceTimersByTime(60_000);
    expect([...shown]).toEqual([]);
  });

  it('is reported however often the browser tries, until it is back', () => {
    for (let tries = 0; tries < 3; tries++) {
      tell('error');
      vi.advanceTimersByTime(3000);
    }
    expect([...shown]).toEqual([expect.stringContaining('cannot be reached')]);
    tell('open');
    expect([...shown]).toEqual([]);
  });

  it('is asked again after a refusal, which the browser takes for final', () => {
    streams[0].close();
    tell('error');
    vi.advanceTimersByTime(10_000);
    expect(streams.map(({ readyState }) => readyState)).toEqual([Stream.CLOSED, 0]);
  });
});
