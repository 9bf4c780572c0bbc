import { type Document, GLB_BUFFER, type JSONDocument, Logger, type Texture, WebIO } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
} from '@gltf-transform/extensions';
import { MeshoptDecoder } from 'meshoptimizer/decoder';

interface PropertyTables {
  propertyTables: { properties: { id?: { values: number; stringOffsets: number; stringOffsetType?: string } } }[];
}

/** A tile's glTF, decompressed, and the building of each of its features. */
export async function readGlb(glb: Uint8Array): Promise<{ document: Document; ids: string[] }> {
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  const parts = await io.binaryToJSON(glb);
  await MeshoptDecoder.ready;
  io.registerExtensions([EXTMeshGPUInstancing, EXTMeshoptCompression, KHRDracoMeshCompression, KHRMeshQuantization]);
  io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  if (parts.json.extensionsUsed?.includes(KHRDracoMeshCompression.EXTENSION_NAME)) {
    io.registerDependencies({ 'draco3d.decoder': await (await import('./draco.ts')).decoder });
  }
  return { ids: idsOf(parts), document: await io.readJSON(parts) };
}

function idsOf({ json, resources }: JSONDocument): string[] {
  const metadata = json.extensions?.EXT_structural_metadata as PropertyTables | undefined;
  const column = metadata?.propertyTables[0].properties.id;
  // Blocks are no buildings, and have no ids.
  if (!column) return [];
  const { values, stringOffsets, stringOffsetType } = column;
  const [text, offsetBytes] = [values, stringOffsets].map((index) => {
    const { byteOffset = 0, byteLength = 0 } = json.bufferViews?.[index] ?? {};
    return new Uint8Array(resources[GLB_BUFFER].subarray(byteOffset, byteOffset + byteLength));
  });
  const offsets = new (stringOffsetType === 'UINT16' ? Uint16Array : Uint32Array)(offsetBytes.buffer);
  const decoder = new TextDecoder();
  return Array.from(offsets.subarray(1), (end, i) => decoder.decode(text.subarray(offsets[i], end)));
}

/** The image, and its halves down to one pixel. */
export async function readLevels(texture: Texture): Promise<ImageBitmap[]> {
  const options = { premultiplyAlpha: 'none', colorSpaceConversion: 'none', resizeQuality: 'medium' } as const;
  let level = await createImageBitmap(new Blob([new Uint8Array(texture.getImage() ?? [])]), options);
  const levels = [level];
  while (level.width > 1 || level.height > 1) {
    const size = { resizeWidth: level.width >> 1 || 1, resizeHeight: level.height >> 1 || 1 };
    level = await createImageBitmap(level, { ...options, ...size });
    levels.push(level);
  }
  return levels;
}
