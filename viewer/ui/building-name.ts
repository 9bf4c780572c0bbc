import type { Attributes } from '../../tiler/model/attributes.ts';
import { addressLine, labelsOf } from '../../tiler/query/labels.ts';

/** What a search would call it. */
export function buildingName(attributes: Attributes): string {
  const { names, addresses } = labelsOf(attributes);
  return names.at(0) ?? addresses.map(addressLine).at(0) ?? '';
}
