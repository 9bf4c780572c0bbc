import { type Cesium3DTileFeature, Cesium3DTileStyle, Color } from 'cesium';

/** One tool's say in how features are drawn. A feature is a building, or a block of them. */
export interface Look {
  /** In linear light. Nothing leaves the colour to the looks below. */
  colourOf?(feature: Cesium3DTileFeature): Color | undefined;
  isShown?(feature: Cesium3DTileFeature): boolean;
}

/** From the top down. */
const LAYERS = ['selection', 'filter', 'year', 'series', 'theme'] as const;
export type Layer = (typeof LAYERS)[number];

/** Joins the tools' looks into one style. CesiumJS applies it to each tile that it loads, so it survives level swaps. */
export class Looks {
  readonly #looks = new Map<Layer, Look | undefined>();
  readonly #apply: (style: Cesium3DTileStyle | undefined) => void;

  constructor(apply: (style: Cesium3DTileStyle | undefined) => void) {
    this.#apply = apply;
  }

  /** Set a look again to have it asked again. */
  set(layer: Layer, look: Look | undefined): void {
    this.#looks.set(layer, look);
    const looks = LAYERS.flatMap((name) => this.#looks.get(name) ?? []);
    this.#apply(looks.length ? styleOf(looks) : undefined);
  }
}

/** Functions, because a user's text inside a style expression could be read as code. */
function styleOf(looks: Look[]): Cesium3DTileStyle {
  const evaluateColor = (feature: Cesium3DTileFeature | undefined, result: Color): Color => {
    let colour: Color | undefined;
    if (feature) for (const look of looks) colour ??= look.colourOf?.(feature);
    // White keeps a feature's own colour.
    return Color.clone(colour ?? Color.WHITE, result);
  };
  const evaluate = (feature: Cesium3DTileFeature | undefined): boolean =>
    !feature || looks.every((look) => look.isShown?.(feature) ?? true);
  return new Cesium3DTileStyle({ color: { evaluateColor }, show: { evaluate } });
}
