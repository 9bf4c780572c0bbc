/** The bytes are cut short, changed, of another kind, or of a newer version. */
export class DamagedSeriesError extends Error {
  override readonly name = 'DamagedSeriesError';
}

/** Refuses bytes that no encoder can have written. */
export function expectSound(condition: boolean, fault: string): asserts condition {
  if (!condition) throw new DamagedSeriesError(`The series is damaged: ${fault}.`);
}
