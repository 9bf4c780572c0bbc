import type { Size } from './box.ts';
import { LOW_CONFIDENCE } from './limits.ts';
import type { FacadeResult, FoundElement } from './result.ts';

const COLOURS: Record<FoundElement['type'], string> = {
  sky: '#7dd3fc',
  roof: '#818cf8',
  cornice: '#fde047',
  shop: '#34d399',
  door: '#fb923c',
  window: '#22d3ee',
  balcony: '#f472b6',
};
const SIDE = 1200;

/** The elements as an SVG to lay over the photo. A doubtful result is dashed and framed in red. */
export function overlayOf({ frame, elements, confidence }: FacadeResult): Size & { svg: string } {
  const scale = SIDE / Math.max(frame.width, frame.height);
  const [width, height] = [frame.width, frame.height].map((side) => Math.max(Math.round(side * scale), 1));
  const isDoubtful = confidence < LOW_CONFIDENCE;
  const shapes = Object.entries(COLOURS).flatMap(([type, colour]) =>
    elements
      .filter((element) => element.type === type)
      .map((box) => {
        const place = `x="${box.x * scale}" y="${box.y * scale}" width="${box.width * scale}" height="${box.height * scale}" rx="2"`;
        const halo = `<rect ${place} fill="none" stroke="#0f172a" stroke-opacity="0.5" stroke-width="4"/>`;
        return `${halo}<rect ${place} fill="${colour}" fill-opacity="0.2" stroke="${colour}" stroke-width="2"/>`;
      }),
  );
  const warning = `<rect width="${width}" height="${height}" fill="none" stroke="#ef4444" stroke-width="12"/>`;
  const body = isDoubtful ? `<g stroke-dasharray="6 6">${shapes.join('')}</g>${warning}` : shapes.join('');
  return {
    width,
    height,
    svg: `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${body}</svg>`,
  };
}
