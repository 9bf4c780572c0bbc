const JSON_START = 20;
const CHUNK_HEADER = 8;

/** The `id` column of one of Cityloom's own tiles, which no encoding compresses. A tile of blocks has none. */
export function readIds(glb: Uint8Array): string[] | undefined {
  const data = new DataView(glb.buffer, glb.byteOffset, glb.byteLength);
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const jsonEnd = JSON_START + data.getUint32(JSON_START - CHUNK_HEADER, true);
  const { extensions, bufferViews } = JSON.parse(decoder.decode(glb.subarray(JSON_START, jsonEnd)));
  const table = extensions?.EXT_structural_metadata.propertyTables[0];
  const column = table?.properties.id;
  if (!column) return undefined;

  const startOf = (view: number): number => jsonEnd + CHUNK_HEADER + (bufferViews[view].byteOffset ?? 0);
  const [values, offsets] = [startOf(column.values), startOf(column.stringOffsets)];
  const isShort = column.stringOffsetType === 'UINT16';
  const textAt = (row: number): number =>
    values + (isShort ? data.getUint16(offsets + 2 * row, true) : data.getUint32(offsets + 4 * row, true));
  return Array.from({ length: table.count }, (_, row) => decoder.decode(glb.subarray(textAt(row), textAt(row + 1))));
}
