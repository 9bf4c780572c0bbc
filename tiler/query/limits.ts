/** docs/api.md lists these. */
export const QUERY_LIMITS = {
  /** Metres around the point of `nearby`. */
  radius: 5000,
  /** Buildings in one page of `nearby` or of a list. */
  page: 1000,
  /** Rows in one page of a table, and the ids, attributes and corners that it may be asked for. */
  tableRows: 10_000,
  tableIds: 100,
  tableFields: 32,
  corners: 200,
  /** Pages of the index after which a request ends early, with a cursor. */
  indexPages: 48,
  /** Pages of the index after which a request that has got nowhere is refused. */
  mostIndexPages: 256,
  filters: 8,
  /** Characters of a search or a filter. */
  text: 256,
  searchResults: 50,
  /** Words of a search that are looked up. The others only have to match. */
  searchWords: 4,
  /** Rows read for one word among the names, and as many among the addresses. */
  searchRows: 3000,
  /** Metres around the point of `nearby.glb`. */
  modelRadius: 2000,
  modelBuildings: 2000,
  modelBytes: 8_000_000,
  /** Records read for one GLB, and the vertices that they may hold. Other buildings are drawn from the index. */
  modelRecords: 256,
  modelVertices: 250_000,
  /** Buildings in a style that are read from their records too, so that they match their tiles exactly. */
  styledRecords: 32,
  /** Triangles of one building's facade level. */
  facadeTriangles: 150_000,
  /** Textures of known facades in one model. */
  facadeTextures: 16,
} as const;
