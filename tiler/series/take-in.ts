import { TimeZone } from '../geo/time-zone.ts';
import { CityloomError } from '../model/errors.ts';
import type { CityWriter } from '../store/city-writer.ts';
import { readSeriesCsv } from './csv/read.ts';
import type { Job } from './encode-buildings.ts';
import { Intake } from './intake.ts';
import type { ResolvedSeriesOptions } from './options.ts';
import { pacer } from './pace.ts';
import type { Scratch } from './scratch.ts';
import type { SeriesSummary } from './summary.ts';
import { TileTree } from './tile-tree.ts';

/** The codec's full search takes some seconds for so many. */
const THOROUGH_SAMPLES = 1_000_000;

export type Findings = Pick<SeriesSummary, 'read' | 'warnings'>;

/** Reads all samples into the scratch database. Only then is their range known, and with it a percentage's worth. */
export async function takeIn(
  city: CityWriter,
  scratch: Scratch,
  options: ResolvedSeriesOptions,
  findings: Findings,
): Promise<Job> {
  const { input, name, signal, onProgress } = options;
  const source = typeof input === 'string' ? input : `The samples of ${JSON.stringify(name)}`;
  const report: Job['report'] = (stage, fraction) => onProgress?.({ stage, fraction });
  const isKnownId = (id: string): boolean => city.hasBuilding(id);
  const pace = pacer(signal);
  const intake = new Intake(source, scratch, isKnownId);
  const batches =
    typeof input === 'string'
      ? readSeriesCsv(
          input,
          { ...options, isKnownId, onProgress: (fraction) => report('reading', fraction) },
          { warn: (text) => findings.warnings.push(text), found: (read) => Object.assign(findings, { read }) },
        )
      : input;
  for await (const batch of batches) {
    intake.add(batch);
    await pace();
  }
  intake.flush();
  checkZone(options.timeZone);

  const tree = new TileTree(city);
  const { count, examples } = intake.unknownIds;
  if (count && !intake.buildings) {
    const [given, known] = [examples[0], tree.idsIn(tree.masses[0])[0]].map((id) => JSON.stringify(id));
    throw new CityloomError(
      `${source}: no id, such as ${given}, names a building of ${options.city}, whose ids are like ${known}; ` +
        'check --id-column, or build the city with the --id that the table uses.',
    );
  }
  const { least, most } = intake.values;
  if (least > most)
    throw new CityloomError(`${source}: no value for any building of ${options.city}; check the columns.`);
  const { tolerance: asked } = options;
  const tolerance = typeof asked === 'number' ? asked : (Number.parseFloat(asked) / 100) * (most - least);
  const effort = options.effort ?? (intake.samples <= THOROUGH_SAMPLES ? 'best' : 'fast');
  return { name, source, tolerance, effort, intake, scratch, tree, pace, report };
}

function checkZone(name = 'UTC'): void {
  try {
    new TimeZone(name);
  } catch {
    throw new CityloomError(
      `Series option timeZone: ${JSON.stringify(name)} is no zone; give one such as Europe/Berlin.`,
    );
  }
}
