// The controls that panels are made of. Each is a native one, so keyboards and screen readers know it.
import { element, svgElement } from './dom.ts';

export function button(label: string, onPress: () => void, kind: 'plain' | 'primary' = 'plain'): HTMLButtonElement {
  return Object.assign(element('button', label), { type: 'button', className: kind, onclick: onPress });
}

/** `icon` is an SVG path in a square of 20 units. */
export function iconButton(label: string, icon: string, onPress: () => void): HTMLButtonElement {
  const svg = svgElement('svg', { viewBox: '0 0 20 20', 'aria-hidden': 'true' }, svgElement('path', { d: icon }));
  const properties = { type: 'button', className: 'icon', title: label, ariaLabel: label, onclick: onPress };
  return Object.assign(element('button', svg), properties);
}

export function input(type: string, properties: Record<string, string | number | boolean> = {}): HTMLInputElement {
  const created = element('input');
  Object.assign(created, { type, ...properties });
  return created;
}

export function choice(options: [value: string, label: string][], onChange: () => void): HTMLSelectElement {
  const select = element('select', ...options.map(([value, label]) => new Option(label, value)));
  return Object.assign(select, { onchange: onChange });
}

/** A control under its name, or a checkbox beside it. */
export function field(label: string, control: HTMLElement): HTMLElement {
  const isSwitch = control instanceof HTMLInputElement && control.type === 'checkbox';
  const className = isSwitch ? 'field switch' : 'field';
  return Object.assign(element('label', element('span', label), control), { className });
}

export function row(...children: (Node | string)[]): HTMLElement {
  return Object.assign(element('div', ...children), { className: 'row' });
}

/** Small print, which a screen reader reads out when it changes. */
export function note(text = ''): HTMLElement {
  return Object.assign(element('p', text), { role: 'status' });
}
