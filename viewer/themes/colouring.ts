import * as z from 'zod/mini';
import type { ViewerContext } from '../context.ts';
import { choice, field } from '../ui/controls.ts';
import { attributeNames, labelOf, optionsOf } from './attributes.ts';
import { type Scale, scaleFor } from './scale.ts';
import { type Values, ValuesLoader } from './values.ts';

export interface Theme {
  title: string;
  scale: Scale;
  values: Values;
}

export interface ColouringSection {
  control: HTMLElement;
  status: HTMLElement;
  /** Nothing while the buildings have their own colours. */
  theme(): Theme | undefined;
  reload(): void;
}

/** The choice of an attribute, and the classes of its values. */
export function colouringSection(context: ViewerContext, onChange: () => void): ColouringSection {
  let name = context.link.read('colour', z.string()) ?? '';
  let theme: Theme | undefined;
  const loader = new ValuesLoader(context, () => {
    const { values } = loader;
    theme = values && { title: labelOf(name), scale: scaleFor([...values.values()]), values };
    onChange();
  });
  const chooser = choice([], () => {
    name = chooser.value;
    context.link.write('colour', name || undefined);
    void loader.load(name ? { field: name } : undefined);
  });

  function reload(): void {
    chooser.replaceChildren(new Option('Nothing', ''), ...optionsOf(attributeNames(context.manifest), name));
    if (name) void loader.load({ field: name });
  }

  reload();
  return { control: field('Colour by', chooser), status: loader.status, theme: () => theme, reload };
}
