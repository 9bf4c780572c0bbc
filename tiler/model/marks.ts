// The attributes that Cityloom adds, so that nothing invented is taken for a measurement. docs/tiles.md lists them.

export const HEIGHT_SOURCE_ATTRIBUTE = 'cityloom_height_source';
/** Lists a building's parts with those of their attributes that are not the whole building's. */
export const PARTS_ATTRIBUTE = 'cityloom_parts';
/** Holds the source's type of a city object that is no building. */
export const OBJECT_TYPE_ATTRIBUTE = 'cityloom_type';
/** Names the style that a building's facades and roof come from. */
export const STYLE_ATTRIBUTE = 'cityloom_style';
/** Is `reconstructed` on a building with a known facade. */
export const FACADE_ATTRIBUTE = 'cityloom_facade';
/** Metres from the ground to the top. It is not stored: queries measure it, and blocks carry their own. */
export const HEIGHT_ATTRIBUTE = 'cityloom_height';
