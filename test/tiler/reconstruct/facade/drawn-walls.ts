// Generated photos of walls, whose every box is known.
import sharp from 'sharp';
import type { Box } from '../../../../tiler/reconstruct/facade/box.ts';

export const METRE = 25;
export const PAINT = { wall: '#d8c4a0', glass: '#2a3848' };

export const rect = ({ x, y, width, height }: Box, fill: string) =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`;

function railing(box: Box) {
  const crosses = Array.from({ length: box.width / 5 }, (_, i) => {
    const x = box.x + 5 * i;
    return [0, 1, 2, 3].map((row) => `M${x} ${box.y + 6 * row}l5 6m0 -6l-5 6`).join('');
  });
  return `<path d="${crosses.join('')}M${box.x} ${box.y}h${box.width}v24h${-box.width}z" fill="none" stroke="#15151a" stroke-width="1.3"/>`;
}

/** A wall of 12 by 13 m, with four floors of four windows; perhaps under a roof and a sky, and with ironwork or more SVG. */
export function drawnWall({ isOrnate = false, extra = '' } = {}) {
  const [sky, eaves] = isOrnate ? [40, 72] : [0, 0];
  const [width, height] = [12 * METRE, eaves + 13 * METRE];
  const windows = [0, 1, 2, 3].flatMap((floor) =>
    [0, 1, 2, 3].map((bay) => ({ x: 23 + 75 * bay, y: eaves + 18 + 80 * floor, width: 28, height: 46 })),
  );
  const balconies = [
    { x: 0, y: eaves + 42, width, height: 24 },
    ...[1, 2].map((bay) => ({ x: 17 + 75 * bay, y: eaves + 122, width: 40, height: 24 })),
  ];
  const cornice = { x: 0, y: eaves + 234, width, height: 7 };
  const ornament = [
    rect({ x: 0, y: 0, width, height: eaves }, '#66748a'),
    rect({ x: 0, y: 0, width, height: sky }, '#bcd8f8'),
    rect({ x: 60, y: 15, width: 20, height: 25 }, '#905040'),
    rect(cornice, '#8a7a60'),
    ...balconies.map(railing),
  ];
  const shapes = [
    rect({ x: 0, y: 0, width, height }, PAINT.wall),
    ...windows.map((window) => rect(window, PAINT.glass)),
    ...(isOrnate ? ornament : []),
    extra,
  ];
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${shapes.join('')}</svg>`;
  const image = () => sharp(Buffer.from(svg)).removeAlpha();
  const picture = async () => ({ width, height, rgb: await image().raw().toBuffer() });
  return { width, height, sky, eaves, windows, balconies, cornice, image, picture };
}
