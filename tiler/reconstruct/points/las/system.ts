import { type Crs, resolveCrs } from '../../../geo/crs/resolve.ts';
import { codeOf, type GeoKeys } from '../../../read/terrain/geo-keys.ts';
import { heightUnitOf, horizontalOf, isEllipsoidal, linearUnitOf } from '../../../read/terrain/system.ts';
import type { LasHeader } from './header.ts';

/** A cloud's system, and how many of its units there are in one unit of the file's x and y. */
export interface CloudSystem {
  crs: Crs;
  scale: number;
}

const [KEY_DIRECTORY, KEY_NUMBERS, KEY_TEXTS, WKT] = [34735, 34736, 34737, 2112];

// biome-ignore format: a table
const KEY_NAMES: Record<number, string> = {
  1024: 'GTModelType', 2048: 'GeographicType', 2049: 'GeogCitation', 2050: 'GeogGeodeticDatum', 2056: 'GeogEllipsoid',
  2057: 'GeogSemiMajorAxis', 2058: 'GeogSemiMinorAxis', 2059: 'GeogInvFlattening', 3072: 'ProjectedCSType',
  3073: 'PCSCitation', 3074: 'Projection', 3075: 'ProjCoordTrans', 3076: 'ProjLinearUnits', 3077: 'ProjLinearUnitSize',
  3078: 'ProjStdParallel1', 3079: 'ProjStdParallel2', 3080: 'ProjNatOriginLong', 3081: 'ProjNatOriginLat',
  3082: 'ProjFalseEasting', 3083: 'ProjFalseNorthing', 3084: 'ProjFalseOriginLong', 3085: 'ProjFalseOriginLat',
  3086: 'ProjFalseOriginEasting', 3087: 'ProjFalseOriginNorthing', 3088: 'ProjCenterLong', 3089: 'ProjCenterLat',
  3090: 'ProjCenterEasting', 3091: 'ProjCenterNorthing', 3092: 'ProjScaleAtNatOrigin', 3093: 'ProjScaleAtCenter',
  3094: 'ProjAzimuthAngle', 3095: 'ProjStraightVertPoleLong', 3096: 'ProjRectifiedGridAngle', 4096: 'VerticalCSType',
  4097: 'VerticalCitation', 4099: 'VerticalUnits',
};

/** The system that a header states as WKT or in GeoTIFF keys, if any. Its errors lack the file and the cure. */
export function statedSystemOf({ records }: LasHeader): CloudSystem | undefined {
  const text = (records.get(`LASF_Projection/${WKT}`) ?? records.get(`liblas/${WKT}`))?.toString().split('\0')[0];
  const keys = geoKeysOf(records);
  const hasWkt = text?.includes('[');
  const isNamed = ['ProjectedCSType', 'ProjCoordTrans', 'Projection'].some((key) => codeOf(keys, key));
  if (!hasWkt && !isNamed && !(codeOf(keys, 'GeographicType') && codeOf(keys, 'GTModelType') !== 1)) return undefined;
  const crs = text && hasWkt ? resolveCrs(text) : horizontalOf(keys);
  // Writers do pair a code in metres with a unit of feet, and mean the feet.
  const unit = !hasWkt && crs.projection.kind === 'projected' ? linearUnitOf(keys) : undefined;
  const scale = unit ? unit / crs.projection.unit : 1;
  if (crs.hasVertical) return { crs, scale };
  const heightUnit = heightUnitOf(keys, '');
  const ellipsoidal = crs.ellipsoidal || isEllipsoidal(keys);
  const hasVertical = heightUnit !== undefined;
  return { crs: { ...crs, heightUnit: heightUnit ?? crs.heightUnit * scale, hasVertical, ellipsoidal }, scale };
}

function geoKeysOf(records: LasHeader['records']): GeoKeys {
  const [directory, numbers, texts] = [KEY_DIRECTORY, KEY_NUMBERS, KEY_TEXTS].map(
    (number) => records.get(`LASF_Projection/${number}`) ?? Buffer.alloc(0),
  );
  const keys: GeoKeys = {};
  for (let at = 8; at + 8 <= directory.length; at += 8) {
    const [id, place, count, value] = [0, 2, 4, 6].map((field) => directory.readUInt16LE(at + field));
    const name = `${KEY_NAMES[id] ?? id}GeoKey`;
    if (place === 0) keys[name] = value;
    else if (place === KEY_TEXTS) keys[name] = texts.toString('latin1', value, value + count);
    else if (8 * value + 8 <= numbers.length) keys[name] = numbers.readDoubleLE(8 * value);
  }
  return keys;
}
