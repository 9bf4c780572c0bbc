import { PALETTE } from '../model/palette.ts';

const hex = (colour: number): string => `#${colour.toString(16).padStart(6, '0')}`;

/** What every style begins with, and replaces as far as it likes. On its own it builds the roofs that sources ask for. */
export const PRELUDE = `
param roofForm = roofShape ?? "flat"
param roofRise = rise(roofForm)
param wallPaint = wallColour ?? ${hex(PALETTE.wall)}
param flatPaint = ${hex(PALETTE.flatRoof)}
param tilePaint = ${hex(PALETTE.pitchedRoof)}
param roofPaint = roofColour ?? (roofForm == "flat" ? flatPaint : tilePaint)

Lot --> colour(wallPaint) extrude(height - roofRise) comp { side: facade Wall | top: Top | bottom: Underside }
Measured --> case { slope < 10: colour(flatPaint) | slope < 80: colour(tilePaint) | else: colour(wallPaint) facade Wall }

Top --> roof(roofForm, roofRise) { gable: facade Gable | else: colour(roofPaint) Roof }
Underside --> case { raised: draw | else: nil }
Wall --> draw
Gable --> draw
Roof --> draw

Window --> opening KnownWindow(0.2, paint, ${hex(PALETTE.window)})
Shop --> opening KnownShop(0.2, paint, ${hex(PALETTE.window)})
Door --> opening KnownDoor(0.3, paint, ${hex(PALETTE.door)})
BalconyWindow --> opening Window scale(sx, min(0.9, sy / 2), 0) KnownBalcony(0.5, paint, #2c3033)

KnownWindow(depth, wall, glass) --> [ extra(relief) KnownSill(wall) ] detail(relief) KnownReveal(depth, wall)
  translate(0, 0, -depth) case { textured: draw | else: [ colour(glass) ] colour(mix(wall, #ffffff, 0.6)) KnownBars }
KnownBars --> translate(0, 0, 0.03) repeat(x, 1.5) case {
  sx < 0.7: insert("frame") | sy < 1.3: repeat(x, 0.7) insert("frame") | else: insert("casement") }
KnownSill(wall) --> colour(mix(wall, #ffffff, 0.2)) translate(-0.06, -0.08, 0) scale(sx + 0.12, 0.09, 0.08) insert("ledge")

KnownShop(depth, wall, glass) --> detail(relief) KnownReveal(depth, wall) translate(0, 0, -depth) case {
  textured: draw | else: split(y) { 12%: colour(shade(wall, 0.4)) | ~1: KnownDisplay(wall, glass) | 18%: KnownDisplay(wall, glass) } }
KnownDisplay(wall, glass) --> [ colour(glass) ] colour(shade(wall, 0.4)) translate(0, 0, 0.03) repeat(x, 1.5) insert("frame")

KnownDoor(depth, wall, wood) --> detail(relief) KnownReveal(depth, wall) translate(0, 0, -depth) case {
  textured: draw | else: colour(wood) repeat(x, 1.1) KnownLeaf }
KnownLeaf --> draw colour(mix(paint, #ffffff, 0.06)) scale(sx * 0.72, sy * 0.86, 0) centre(xy) translate(0, 0, 0.02) insert("sash")

// Tiles cast no shadows, so what lies in one is painted darker.
KnownReveal(depth, wall) --> colour(shade(wall, 0.55)) recess(depth) nil

KnownBalcony(depth, wall, rail) --> [ colour(wall) translate(0, -0.14, 0) scale(sx, 0.15, depth + 0.04) insert("ledge") ]
  extra(relief) colour(rail) translate(0, 0, max(depth, 0.03)) KnownRailEnd(0.02, depth) KnownRailEnd(sx - 0.02, depth) KnownRailing
KnownRailEnd(x, depth) --> case { depth < 0.15: nil | else: translate(x, 0, 0) rotate(0, 90, 0) scale(depth, sy, 0) KnownRailing }
KnownRailing --> repeat(x, 1.1) insert("railing")

KnownCornice(depth, wall, rail) --> colour(mix(wall, #ffffff, 0.12)) split(y) {
  ~1: colour(shade(paint, 0.7)) KnownLedge(depth * 0.3) | ~1: colour(shade(paint, 0.85)) KnownLedge(depth * 0.6) | ~1: KnownLedge(depth) }
KnownLedge(depth) --> scale(sx, sy, max(depth, 0.02)) insert("ledge")
`;
