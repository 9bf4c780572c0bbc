import type { FacadeBox, FacadePart } from '../../../tiler/grammar/derive/facade-parts.ts';
import { byId, svgElement } from '../../ui/dom.ts';
import { clamp } from '../tree/measures.ts';
import { occurrencesOf, type Point, partAt } from '../tree/paths.ts';
import { addHandles } from './handle-view.ts';
import type { Workbench } from './workbench.ts';

const ZOOM_STEP = 1.5;
const MOST_ZOOM = 8;
/** Metres, for a band that leaves its height to the style. */
const BAND_HEIGHTS = { balcony: 1, cornice: 0.35 };

/** The photo with the layout over it. */
export function showPicture(bench: Workbench): void {
  const [stage, layout] = [byId('stage'), byId('layout')];
  const photo = byId('photo') as HTMLImageElement;
  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, bottom, width, height } = stage.getBoundingClientRect();
    return { x: ((clientX - left) / width) * bench.draft.width, y: ((bottom - clientY) / height) * bench.draft.height };
  };
  const selectAt = (event: MouseEvent): void => bench.select(partAt(bench.parts, pointOf(event)));
  layout.onclick = selectAt;
  addHandles(bench, pointOf, selectAt);
  addZoom(stage);

  bench.onChange(() => {
    const { draft, parts, selected } = bench;
    const picture = draft.photo ?? draft.cleaned;
    photo.hidden = !picture;
    if (picture && photo.src !== picture.url) photo.src = picture.url;
    // A photo keeps its proportions, even on a wall of others.
    const { width, height } = picture?.bitmap ?? draft;
    stage.style.setProperty('--aspect', String(width / height));
    stage.style.backgroundColor = draft.paints?.wall ?? '';

    const openings = (kind: string): FacadeBox[] =>
      parts.flatMap(({ node, opening }) => (node.kind === kind && opening) || []);
    layout.setAttribute('viewBox', `0 ${-draft.height} ${draft.width} ${draft.height}`);
    layout.replaceChildren(
      outlines('halo', parts),
      outlines('cells', parts),
      ...['window', 'door', 'shop'].map((kind) => outlines(kind, openings(kind))),
      outlines('bands', parts.flatMap(bandsOf)),
      outlines('alike', occurrencesOf(parts, selected.path)),
      outlines('selected', [selected]),
    );
  });
}

function outlines(name: string, boxes: FacadeBox[]): SVGElement {
  const d = boxes.map(({ x, y, width, height }) => `M${x} ${-y}h${width}v${-height}h${-width}z`).join('');
  return svgElement('path', { class: name, d });
}

function bandsOf({ node, opening, x, y, width, height }: FacadePart): FacadeBox[] {
  if (opening && 'balcony' in node && node.balcony)
    return [{ ...opening, height: Math.min(BAND_HEIGHTS.balcony, opening.height) }];
  if (node.kind !== 'band') return [];
  const thickness = Math.min(node.height ?? BAND_HEIGHTS[node.band], height);
  return [{ x, y: node.band === 'cornice' ? y + height - thickness : y, width, height: thickness }];
}

function addZoom(stage: HTMLElement): void {
  let zoom = 1;
  const by = (factor: number) => (): void => {
    zoom = clamp(zoom * factor, 1, MOST_ZOOM);
    stage.style.setProperty('--zoom', String(zoom));
    stage.querySelector('.selected')?.scrollIntoView({ block: 'center', inline: 'center' });
  };
  byId('zoom-in').onclick = by(ZOOM_STEP);
  byId('zoom-out').onclick = by(1 / ZOOM_STEP);
}
