const SATURATED = 1e-9;

/** Minimises a sum of costs over yes-or-no choices, as a minimum cut found by Dinic's algorithm. */
export class MinCut {
  readonly #arcs: number[][];
  readonly #heads: number[] = [];
  readonly #room: number[] = [];
  readonly #costs: Float64Array;

  constructor(choices: number) {
    this.#arcs = Array.from({ length: choices + 2 }, () => []);
    this.#costs = new Float64Array(choices);
  }

  /** What yes costs more than no. */
  addCost(choice: number, cost: number): void {
    this.#costs[choice] += cost;
  }

  /** The cost of no for `first` together with yes for `second`. It must not be negative. */
  addConflict(first: number, second: number, cost: number): void {
    this.#arcs[first].push(this.#heads.length);
    this.#arcs[second].push(this.#heads.length + 1);
    this.#heads.push(second, first);
    this.#room.push(cost, 0);
  }

  /** The choices that are yes; as few as can be. */
  solve(): number[] {
    const [source, sink] = [this.#costs.length, this.#costs.length + 1];
    this.#costs.forEach((cost, choice) => {
      if (cost > 0) this.addConflict(source, choice, cost);
      else this.addConflict(choice, sink, -cost);
    });
    for (;;) {
      const distances = this.#distancesTo(sink);
      if (distances[source] < 0) return [...this.#costs.keys()].filter((choice) => distances[choice] >= 0);
      this.#saturate(source, sink, distances);
    }
  }

  #distancesTo(sink: number): Int32Array {
    const distances = new Int32Array(this.#arcs.length).fill(-1);
    distances[sink] = 0;
    const queue = [sink];
    for (const node of queue) {
      for (const arc of this.#arcs[node]) {
        const other = this.#heads[arc];
        if (distances[other] >= 0 || this.#room[arc ^ 1] < SATURATED) continue;
        distances[other] = distances[node] + 1;
        queue.push(other);
      }
    }
    return distances;
  }

  /** Fills all the shortest paths. */
  #saturate(source: number, sink: number, distances: Int32Array): void {
    const tried = new Int32Array(distances.length);
    const push = (node: number, most: number): number => {
      if (node === sink) return most;
      for (const arcs = this.#arcs[node]; tried[node] < arcs.length; tried[node]++) {
        const arc = arcs[tried[node]];
        if (this.#room[arc] < SATURATED || distances[this.#heads[arc]] !== distances[node] - 1) continue;
        const flow = push(this.#heads[arc], Math.min(most, this.#room[arc]));
        if (flow === 0) continue;
        this.#room[arc] -= flow;
        this.#room[arc ^ 1] += flow;
        return flow;
      }
      return 0;
    };
    while (push(source, Infinity) > 0);
  }
}
