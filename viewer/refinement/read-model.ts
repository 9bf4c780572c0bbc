import { Cartesian3 } from 'cesium';
import { normalize, type Vector3 } from '../../tiler/geometry/vector.ts';
import { type Attribute, type Context, type Model, type Primitive, renderer } from '../scene/internals.ts';
import { type Contents, readBack } from './read-back.ts';
import type { Surface } from './topology.ts';

/** A primitive of a tile, as the CPU can read it. */
export interface Part extends Surface {
  primitive: Primitive;
  /** The inputs of its vertex shader: their names, and the four numbers that the shader gets for a vertex. */
  inputs: { name: string; at(vertex: number): number[] }[];
}

/** By WebGL's constants: the array of each type, and the value that stands for 1 when it is normalized. */
const TYPES = {
  5120: [Int8Array, 0x7f],
  5121: [Uint8Array, 0xff],
  5122: [Int16Array, 0x7fff],
  5123: [Uint16Array, 0xffff],
  5125: [Uint32Array, 1],
  5126: [Float32Array, 1],
} as const;
const WIDTHS: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4 };

/** The primitives of a tile's buildings, without the instanced ornaments. None in a tile without normals. */
export async function readModel(model: Model, { _gl }: Context): Promise<Part[]> {
  const node = model.sceneGraph?.components.nodes.find(({ instances }) => !instances);
  const primitives = node?.primitives.filter((primitive) => find(primitive, 'NORMAL')) ?? [];
  if (!primitives.length) return [];
  const contents = await readBack(_gl);
  return model.isDestroyed() ? [] : primitives.map((primitive) => partOf(primitive, contents));
}

function find({ attributes }: Primitive, semantic: string): Attribute | undefined {
  return attributes.find((attribute) => attribute.semantic === semantic);
}

function partOf(primitive: Primitive, contents: Contents): Part {
  const { buffer, count, indexDatatype } = primitive.indices;
  const [Indices] = TYPES[indexDatatype as keyof typeof TYPES];
  const [position, normal] = ['POSITION', 'NORMAL'].map((name) =>
    vectorReader(find(primitive, name) as Attribute, contents),
  );
  return {
    primitive,
    indices: new Indices(contents(buffer), 0, count),
    positionAt: position,
    normalAt: (vertex) => normalize(normal(vertex)),
    inputs: primitive.attributes.map((attribute) => {
      const { variableName, isQuantized } = renderer.ModelUtility.getAttributeInfo(attribute);
      return { name: `a_${isQuantized ? 'quantized_' : ''}${variableName}`, at: rawReader(attribute, contents) };
    }),
  };
}

/** The buffer is fetched at the first use, so a tile that is all flat costs only its normals and indices. */
function rawReader(attribute: Attribute, contents: Contents): (vertex: number) => number[] {
  const { buffer, byteOffset, byteStride = 0, normalized } = attribute;
  const { type, componentDatatype } = attribute.quantization ?? attribute;
  const [Values, one] = TYPES[componentDatatype as keyof typeof TYPES];
  const [size, width, unit] = [Values.BYTES_PER_ELEMENT, WIDTHS[type], normalized ? one : 1];
  const stride = byteStride / size || width;
  let values: ArrayLike<number> | undefined;
  return (vertex) => {
    values ??= new Values(contents(buffer), byteOffset, Math.floor((buffer.sizeInBytes - byteOffset) / size));
    const value = [0, 0, 0, 1];
    for (let k = 0; k < width; k++) value[k] = values[vertex * stride + k] / unit;
    return value;
  };
}

function vectorReader(attribute: Attribute, contents: Contents): (vertex: number) => Vector3 {
  const read = rawReader(attribute, contents);
  const { quantization } = attribute;
  const decoded = new Cartesian3();
  return (vertex) => {
    const [a, b, c] = read(vertex);
    if (!quantization) return [a, b, c];
    if (quantization.octEncoded) {
      const { x, y, z } = renderer.AttributeCompression.octDecodeInRange(
        a,
        b,
        quantization.normalizationRange,
        decoded,
      );
      return quantization.octEncodedZXY ? [z, x, y] : [x, y, z];
    }
    const { quantizedVolumeOffset: offset, quantizedVolumeStepSize: step } = quantization;
    return [offset.x + a * step.x, offset.y + b * step.y, offset.z + c * step.z];
  };
}
