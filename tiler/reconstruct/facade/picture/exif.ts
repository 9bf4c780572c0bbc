const EXIF_DIRECTORY = 0x8769;
const FOCAL_LENGTH_35MM = 0xa405;
/** Of a frame of 35 mm film, in millimetres. */
const FILM_DIAGONAL = 43.27;

/** The lens's focal length as a share of the picture's diagonal, if the camera recorded it. */
export function focalLengthOf(exif: Buffer | undefined): number | undefined {
  if (!exif) return undefined;
  const tiff = exif.subarray(exif.toString('latin1', 0, 4) === 'Exif' ? 6 : 0);
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  const isLittleEndian = tiff.toString('latin1', 0, 2) === 'II';
  const read = (at: number, bytes: 2 | 4): number => {
    if (at + bytes > tiff.length) return 0;
    return bytes === 2 ? view.getUint16(at, isLittleEndian) : view.getUint32(at, isLittleEndian);
  };
  const find = (directory: number, tag: number, bytes: 2 | 4): number => {
    for (let entry = 0; directory && entry < read(directory, 2); entry++) {
      const at = directory + 2 + 12 * entry;
      if (read(at, 2) === tag) return read(at + 8, bytes);
    }
    return 0;
  };
  return find(find(read(4, 4), EXIF_DIRECTORY, 4), FOCAL_LENGTH_35MM, 2) / FILM_DIAGONAL || undefined;
}
