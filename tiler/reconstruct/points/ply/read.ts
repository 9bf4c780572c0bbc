import { pointAt } from '../../../geometry/vector.ts';
import { CityloomError } from '../../../model/errors.ts';
import { LIMITS } from '../../../read/limits.ts';
import { colourOfShares } from '../../../read/models/colour.ts';
import { MODEL_LIMITS, TOO_MANY_TRIANGLES } from '../../../read/models/limits.ts';
import { trianglesOfPolygon } from '../../../read/models/obj/polygon.ts';
import { SCAN_LIMITS } from '../limits.ts';
import { normalizeAll, type Scan } from '../scan.ts';
import { type Element, MEND, type Property, parseHeader } from './header.ts';
import { asciiValues, binaryValues, type Values } from './values.ts';

/** A PLY in any of its three formats. A vertex that a depth camera left without a position stays NaN. */
export function parsePly(bytes: Buffer, file: string): Scan {
  const header = parseHeader(bytes, file);
  const values = (header.format === 'ascii' ? asciiValues : binaryValues)(bytes, header, file);
  let vertices: Omit<Scan, 'triangles'> = { positions: new Float64Array() };
  const faces: number[][] = [];
  const vertexCount = header.elements.find(({ name }) => name === 'vertex')?.count ?? 0;
  for (const element of header.elements) {
    if (element.count > bytes.length) {
      throw new CityloomError(`${file}: the header promises more data than the file holds; ${MEND}.`);
    }
    if (element.name === 'vertex') vertices = readVertices(element, values, file);
    else if (element.name === 'face') readFaces(element, values, vertexCount, faces, file);
    else readRecords(element, values, () => {});
  }
  values.endFile();
  const triangles = faces.flatMap((face) =>
    face.length === 3 ? face : trianglesOfPolygon(face.map((i) => pointAt(vertices.positions, i))).map((i) => face[i]),
  );
  return { ...vertices, triangles: Uint32Array.from(triangles) };
}

function readVertices(element: Element, values: Values, file: string): Omit<Scan, 'triangles'> {
  const { count, properties } = element;
  if (count > SCAN_LIMITS.plyVertices) {
    throw new CityloomError(`${file}: over ${SCAN_LIMITS.plyVertices.toLocaleString('en')} points; thin them out.`);
  }
  const columnsOf = (...spellings: string[]): number[] | undefined =>
    spellings
      .map((names) => names.split(' ').map((name) => properties.findIndex((property) => property.name === name)))
      .find((columns) => !columns.includes(-1));
  const position = columnsOf('x y z');
  const normal = columnsOf('nx ny nz', 'normal_x normal_y normal_z');
  const colour = columnsOf('red green blue', 'diffuse_red diffuse_green diffuse_blue', 'r g b');
  if (!position) throw new CityloomError(`${file}: the vertices have no x, y and z; export the file with positions.`);
  const positions = new Float64Array(3 * count);
  const normals = new Float64Array(normal ? 3 * count : 0);
  const colours: number[] = [];
  readRecords(element, values, (record, i) => {
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * i + axis] = record[position[axis]] as number;
      if (normal) normals[3 * i + axis] = record[normal[axis]] as number;
    }
    if (colour) colours.push(colourOfShares(colour.map((at) => (record[at] as number) / fullColourOf(properties[at]))));
  });
  return { positions, normals: normal && normalizeAll(normals), colours: colour && colours };
}

function fullColourOf({ type }: Property): number {
  return type.startsWith('Float') ? 1 : type === 'Uint16' ? 0xffff : 0xff;
}

function readFaces(element: Element, values: Values, vertexCount: number, faces: number[][], file: string): void {
  const column = element.properties.findIndex(({ name, countType }) => countType && /^vertex_ind(ex|ices)$/.test(name));
  if (column < 0 && element.count > 0) throw new CityloomError(`${file}: the faces have no vertex_indices; ${MEND}.`);
  if (element.count > MODEL_LIMITS.triangles) throw new CityloomError(`${file}: ${TOO_MANY_TRIANGLES}.`);
  readRecords(element, values, (record) => {
    const face = record[column] as number[];
    const stray = face.find((index) => !Number.isInteger(index) || index < 0 || index >= vertexCount);
    if (stray !== undefined) throw values.fault(`the face uses vertex ${stray}, but there are ${vertexCount}`);
    if (face.length < 3 || face.length > LIMITS.ringPoints) throw values.fault(`the face has ${face.length} corners`);
    faces.push(face);
  });
}

function readRecords(element: Element, values: Values, use: (record: (number | number[])[], i: number) => void): void {
  const read = ({ type, countType }: Property): number | number[] => {
    if (!countType) return values.next(type);
    const items: number[] = [];
    for (let left = values.next(countType); left > 0; left--) items.push(values.next(type));
    return items;
  };
  for (let i = 0; i < element.count && element.properties.length > 0; i++) {
    const record = element.properties.map(read);
    values.endRecord();
    use(record, i);
  }
}
