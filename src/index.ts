// The package's whole public interface. Every name here is a promise: add to it sparingly, and remove nothing.

export { build } from '../tiler/build/build.ts';
export { type OpenOptions, openCity } from '../tiler/build/open-city.ts';
export type { BuildOptions } from '../tiler/build/options.ts';
export type { BuildSummary } from '../tiler/build/summary.ts';
export { type ExportOptions, type ExportSummary, exportCity } from '../tiler/export/export.ts';
export type { GeneratedFeature } from '../tiler/generate/features.ts';
export { generateCity } from '../tiler/generate/generate.ts';
export type { GenerateOptions } from '../tiler/generate/options.ts';
export type { Building } from '../tiler/model/building.ts';
export { CityloomError } from '../tiler/model/errors.ts';
export type { CityManifest } from '../tiler/model/manifest.ts';
export { type CitySource, readBuilding, readManifest } from '../tiler/model/source.ts';
export { type PublishOptions, type PublishSummary, publishCity } from '../tiler/pack/publish.ts';
export {
  type AttachOptions,
  type AttachSummary,
  attachFacade,
  type DetachOptions,
  detachFacade,
  listWalls,
  type WallListing,
} from '../tiler/reconstruct/attach/attach.ts';
export type { FacadeOptions } from '../tiler/reconstruct/facade/options.ts';
export { type FacadeSummary, reconstructFacades } from '../tiler/reconstruct/facade/reconstruct.ts';
export type { MotionOptions } from '../tiler/reconstruct/motion/options.ts';
export { type MotionSummary, reconstructMotion } from '../tiler/reconstruct/motion/reconstruct.ts';
export type { RoofOptions } from '../tiler/reconstruct/roofs/options.ts';
export { type RoofSummary, reconstructRoofs } from '../tiler/reconstruct/roofs/reconstruct.ts';
export { addSeries } from '../tiler/series/add.ts';
export type { SampleBatch } from '../tiler/series/batch.ts';
export type { SeriesInfo } from '../tiler/series/info.ts';
export { listSeries } from '../tiler/series/list.ts';
export type { AddSeriesOptions } from '../tiler/series/options.ts';
export { readSeries } from '../tiler/series/read.ts';
export { type RemoveSeriesOptions, removeSeries } from '../tiler/series/remove.ts';
export type { SeriesSummary } from '../tiler/series/summary.ts';
export type { City } from '../tiler/store/city-file.ts';
export type { UpdateOptions } from '../tiler/update/options.ts';
export type { UpdateSummary } from '../tiler/update/summary.ts';
export { updateCity } from '../tiler/update/update.ts';
export type { Access, AppOptions } from './server/app.ts';
export { createAppWithViewer as createApp, type RunningServer, type ServeOptions, serve } from './server/node.ts';
