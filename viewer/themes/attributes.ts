import type { CityManifest } from '../../tiler/model/manifest.ts';
import { HEIGHT_ATTRIBUTE, PARTS_ATTRIBUTE } from '../../tiler/model/marks.ts';

export function labelOf(name: string): string {
  return name === HEIGHT_ATTRIBUTE ? 'Measured height (m)' : name;
}

/** The height, and then the city's attributes in alphabetical order. */
export function attributeNames({ columns, otherAttributes = [] }: CityManifest): string[] {
  const names = [...columns.map(({ name }) => name), ...otherAttributes];
  const useful = names.filter((name) => name && name !== HEIGHT_ATTRIBUTE && name !== PARTS_ATTRIBUTE);
  return [HEIGHT_ATTRIBUTE, ...useful.sort(Intl.Collator().compare)];
}

export function isNumeric({ columns }: CityManifest, name: string): boolean {
  const type = columns.find((column) => column.name === name)?.type;
  return name === HEIGHT_ATTRIBUTE || (type !== undefined && type !== 'string' && type !== 'json');
}

/** The chosen name is listed even if the city lacks it, as a link from another city may ask for one. */
export function optionsOf(names: string[], chosen: string): HTMLOptionElement[] {
  const listed = !chosen || names.includes(chosen) ? names : [...names, chosen];
  return listed.map((name) => new Option(labelOf(name), name, false, name === chosen));
}
