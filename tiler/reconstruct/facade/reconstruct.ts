import { statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { CityloomError, messageOf } from '../../model/errors.ts';
import { facadeGlb } from '../../query/model/facade-glb.ts';
import type { Input } from '../../read/input/input.ts';
import { replaceFile } from '../../store/replace-file.ts';
import type { Warn } from '../points/scan.ts';
import { type Analysis, analyse } from './analyse.ts';
import { type FacadeFiles, findPhotos, findScan, planFiles } from './files.ts';
import { LOW_CONFIDENCE } from './limits.ts';
import { type FacadeOptions, resolveFacadeOptions } from './options.ts';
import { overlayOf } from './overlay.ts';
import { readPhoto } from './picture/read.ts';
import { encodePicture } from './picture/write.ts';
import { type FacadeResult, type FoundElement, RESULT_VERSION } from './result.ts';
import { readWallCloud } from './scan/read.ts';
import { surveyPhoto, surveyScan } from './survey.ts';

export interface FacadeReport {
  input: string;
  /** The paths that were written. A scan alone has no texture. */
  files: { result: string; photo: string; overlay: string; texture?: string; model: string };
  confidence: number;
  /** False if the confidence is so low that the input probably shows no facade. */
  isFacade: boolean;
  /** In metres. */
  width: number;
  height: number;
  scaleEstimated: boolean;
  counts: Partial<Record<FoundElement['type'], number>>;
  warnings: string[];
}

export interface FacadeSummary {
  out: string;
  facades: FacadeReport[];
  /** Inputs that gave no result. They do not stop the others. */
  failures: { input: string; message: string }[];
  warnings: string[];
}

/**
 * Parses each photo, or a scan, into a facade, and writes its tree as JSON with an overlay, a texture and a GLB.
 *
 * @example
 * const { facades, failures } = await reconstructFacades({ photos: ['front.jpg'], width: 14, out: 'facades' });
 */
export async function reconstructFacades(given: FacadeOptions): Promise<FacadeSummary> {
  const options = resolveFacadeOptions(given);
  const { out, photos, style, signal } = options;
  if (statSync(out, { throwIfNoEntry: false })?.isFile())
    throw new CityloomError(`${out}: is a file; give --out a folder.`);
  const summary: FacadeSummary = { out, facades: [], failures: [], warnings: [] };
  const warn: Warn = (message) => summary.warnings.push(message);
  const attempt = <T>(input: string, task: () => Promise<T>): Promise<T | undefined> =>
    task().catch((error) => {
      const bug = `${input}: an unexpected error, which is a bug in Cityloom; please report it (${messageOf(error)}).`;
      summary.failures.push({ input, message: error instanceof CityloomError ? error.message : bug });
      return undefined;
    });

  const prior = style === undefined ? undefined : await (await import('./prior.ts')).readPrior(style);
  const scan = options.scan === undefined ? undefined : await findScan(options.scan);
  const sources: Input[] = scan && photos.length === 0 ? [scan] : [];
  for (const path of new Set(photos)) sources.push(...((await attempt(path, () => findPhotos(path, warn))) ?? []));
  if (sources.length > 1 && (scan || options.corners)) {
    throw new CityloomError(
      `${scan ? '--scan belongs' : '--corners belong'} to one photo, but ${sources.length} are named; run them one by one.`,
    );
  }
  const plans = planFiles(
    sources.map(({ name }) => name),
    [options.scan ?? [], style ?? []].flat(),
    out,
    warn,
  );
  const { corners, width, height } = options;
  const view = { corners, aspect: width && height && width / height };
  const surveying = { ...options, prior, isWallOnly: corners !== undefined };
  for (const [i, source] of sources.entries()) {
    signal?.throwIfAborted();
    const warnings: string[] = [];
    const note: Warn = (message) => warnings.push(message);
    const analysis = await attempt(source.name, async () => {
      const cloud = scan && (await readWallCloud(scan, options, note));
      const survey =
        cloud && source === scan
          ? surveyScan(cloud, surveying)
          : surveyPhoto(await readPhoto(source, view, note), cloud, surveying, note);
      return analyse(survey, options, note);
    });
    signal?.throwIfAborted();
    if (analysis) summary.facades.push({ input: source.name, ...(await write(analysis, plans[i], warnings)) });
    options.onProgress?.((i + 1) / sources.length);
  }
  return summary;
}

async function write(analysis: Analysis, files: FacadeFiles, warnings: string[]): Promise<Omit<FacadeReport, 'input'>> {
  const { picture, texture: wallPicture, facade, ...found } = analysis;
  const texture = wallPicture && (await encodePicture(wallPicture));
  const result: FacadeResult = {
    version: RESULT_VERSION,
    photo: basename(files.photo),
    warnings,
    ...found,
    facade: { ...facade, texture: texture && basename(files.texture) },
  };
  // The JSON comes last, so that whatever it names is there.
  const contents = {
    photo: await encodePicture(picture, texture ? picture : result.frame),
    overlay: await encodePicture(picture, overlayOf(result)),
    texture,
    model: await facadeGlb(facade, texture),
    result: `${JSON.stringify(result, null, 2)}\n`,
  };
  for (const [role, content] of Object.entries(contents)) {
    if (content) await replaceFile(files[role as keyof FacadeFiles], (path) => writeFile(path, content));
  }
  const { confidence, scaleEstimated, elements } = result;
  const counts: FacadeReport['counts'] = {};
  for (const { type } of elements) counts[type] = (counts[type] ?? 0) + 1;
  return {
    files: { ...files, texture: texture && files.texture },
    confidence,
    isFacade: confidence >= LOW_CONFIDENCE,
    width: facade.width,
    height: facade.height,
    scaleEstimated,
    counts,
    warnings,
  };
}
