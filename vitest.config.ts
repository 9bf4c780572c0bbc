import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Vitest leaves one core free, which on two is half the machine.
const maxWorkers = Math.max(availableParallelism() - 1, 2);

export default defineConfig({
  test: { include: ['test/**/*.test.ts'], maxWorkers, testTimeout: 60_000, hookTimeout: 120_000 },
});
