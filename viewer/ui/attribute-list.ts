import type { Attributes, AttributeValue } from '../../tiler/model/attributes.ts';
import { stringifyJson } from '../../tiler/model/json.ts';
import { element } from './dom.ts';

// A value that is nested deeper, or has more entries, is shown as JSON.
const MAX_DEPTH = 5;
const MAX_ENTRIES = 200;

/** Names and values as a description list, with a list inside it for each nested value. */
export function attributeList(attributes: Attributes): HTMLElement {
  return listOf(Object.entries(attributes), 0);
}

function listOf(entries: [string, AttributeValue][], depth: number): HTMLElement {
  const list = element('dl');
  for (const [name, value] of entries) {
    list.append(element('div', termOf(name), element('dd', describe(value, depth + 1))));
  }
  return list;
}

/** A long name breaks between its words. */
function termOf(name: string): HTMLElement {
  return element('dt', ...name.split(/(?<=[_:])/).flatMap((word) => [word, element('wbr')]));
}

function describe(value: AttributeValue, depth: number): Node | string {
  if (value === null) return absent('null');
  if (typeof value !== 'object') return value === '' ? absent('empty') : String(value);

  const entries = Object.entries(value);
  if (entries.length === 0 || entries.length > MAX_ENTRIES || depth > MAX_DEPTH) return stringifyJson(value);
  if (!Array.isArray(value)) return listOf(entries, depth);
  if (value.every(isPlainWord)) return value.join(', ');
  return listOf(
    value.map((item, i) => [String(i + 1), item]),
    depth,
  );
}

/** Whether a value stays distinct in a list that commas separate. */
function isPlainWord(value: AttributeValue): boolean {
  return typeof value !== 'object' && /^[^,\n]+$/.test(String(value));
}

function absent(text: string): HTMLElement {
  return Object.assign(element('span', text), { className: 'absent' });
}
