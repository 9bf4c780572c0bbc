import type { Size } from '../box.ts';
import type { Picture } from './picture.ts';

/** As a JPEG of the given size, perhaps under a drawing in SVG. */
export async function encodePicture(
  picture: Picture,
  { width, height, svg }: Size & { svg?: string } = picture,
): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  return sharp(picture.rgb, { raw: { width: picture.width, height: picture.height, channels: 3 } })
    .resize(width, height, { fit: 'fill' })
    .composite(svg ? [{ input: Buffer.from(svg) }] : [])
    .jpeg({ quality: 88, chromaSubsampling: svg ? '4:4:4' : '4:2:0' })
    .toBuffer();
}
