// The method of ../refine.ts in WGSL.
import { EDGE_ON, GRID, PATTERNS, TOLERANCE } from '../refine.ts';

export const WORKGROUP_SIZE = 64;

/** What refining and drawing have in common. */
export const SHARED_WGSL = /* wgsl */ `
  const QUARTER_TURN = 1.57079633;

  struct View {
    eye: vec3f, scale: f32,
    sun: vec3f, wireframe: f32,
    firstAxis: vec2f, planeRange: vec2f,
    heading: f32, reach: f32, top: f32, bottom: f32,
  }
  struct Finish { isDoubleSided: f32, isGround: f32, isTextured: f32, opacity: f32 }
  struct Vertex { position: vec3f, feature: f32, normal: vec3f, u: f32, colour: vec3f, v: f32 }

  // On a quadrant's image plane, with 1 over the depth, and the packed weights of the source triangle's corners.
  struct PatchCorner { place: vec3f, weights: u32 }
  struct Patch { corners: array<PatchCorner, 3>, triangle: u32, quadrant: u32 }
  struct Piece { owner: u32, subtriangle: u32 }

  @group(0) @binding(0) var<uniform> view: View;
  @group(1) @binding(0) var<uniform> finish: Finish;
  @group(1) @binding(1) var<storage> vertices: array<Vertex>;
  @group(1) @binding(2) var<storage> indices: array<u32>;

  fn azimuthAt(x: f32, quadrant: u32) -> f32 {
    // No GPU's arc tangent is exact, but quadrants must meet.
    let turns = select(atan(x) / QUARTER_TURN, 0.5 * x, abs(x) == 1.0);
    return (f32(quadrant) - 1.5 + turns) * QUARTER_TURN;
  }
`;

/** Gives the corners of the refined mesh to whoever draws it. */
export const PIECES_WGSL = /* wgsl */ `
  @group(0) @binding(1) var<storage> patches: array<Patch>;
  @group(0) @binding(2) var<storage> pieces: array<Piece>;
  @group(0) @binding(3) var<storage> patternCorners: array<vec2f>;

  struct PieceCorner { azimuth: f32, rise: f32, nearness: f32, triangle: u32, weights: vec3f }

  fn allWeights(firstTwo: vec2f) -> vec3f {
    return vec3f(firstTwo, 1.0 - firstTwo.x - firstTwo.y);
  }

  fn pieceCorner(index: u32) -> PieceCorner {
    let piece = pieces[index / 3];
    let owner = patches[piece.owner];
    let shares = allWeights(patternCorners[3 * piece.subtriangle + index % 3]);
    var place = vec3f();
    var weights = vec2f();
    for (var i = 0; i < 3; i++) {
      let corner = patches[piece.owner].corners[i];
      place += shares[i] * corner.place;
      weights += shares[i] * corner.place.z * unpack2x16unorm(corner.weights);
    }
    let onCylinder = place.yz * inverseSqrt(1.0 + place.x * place.x);
    let azimuth = azimuthAt(place.x, owner.quadrant);
    return PieceCorner(azimuth, onCylinder.x, onCylinder.y, owner.triangle, allWeights(weights / place.z));
  }
`;

export const REFINE_WGSL = /* wgsl */ `
  ${SHARED_WGSL}

  struct Totals { patches: atomic<u32>, pieces: atomic<u32>, drawn: u32 }
  struct Draw { vertexCount: u32, instanceCount: u32, firstVertex: u32, firstInstance: u32 }

  @group(0) @binding(1) var<storage, read_write> patches: array<Patch>;
  @group(0) @binding(2) var<storage, read_write> pieces: array<Piece>;
  @group(0) @binding(3) var<storage> patternTable: array<vec2u>;
  @group(0) @binding(4) var<storage, read_write> totals: Totals;
  @group(1) @binding(3) var<storage, read_write> draw: Draw;

  struct Point { position: vec3f, weights: vec2f }

  // Each of the four planes can add a corner.
  var<private> polygon: array<Point, 7>;
  var<private> polygonSize: u32;

  fn clip(plane: vec3f) {
    var whole = polygon;
    let size = polygonSize;
    polygonSize = 0;
    for (var i = 0u; i < size; i++) {
      let next = (i + 1) % size;
      let isInside = dot(plane, whole[i].position) >= 0.0;
      if (isInside) {
        polygon[polygonSize] = whole[i];
        polygonSize++;
      }
      if (isInside == (dot(plane, whole[next].position) >= 0.0)) { continue; }
      let inner = whole[select(next, i, isInside)];
      let outer = whole[select(i, next, isInside)];
      let share = dot(plane, inner.position) / dot(plane, inner.position - outer.position);
      var cut = Point(mix(inner.position, outer.position, share), mix(inner.weights, outer.weights, share));
      // Exactly on the quadrant's side, however long the edge was.
      if (plane.x != 0.0) { cut.position.x = -plane.x * cut.position.y; }
      polygon[polygonSize] = cut;
      polygonSize++;
    }
  }

  fn toImagePlane(point: Point) -> PatchCorner {
    let onGrid = round(point.position.xz / point.position.y * ${GRID}) / ${GRID};
    return PatchCorner(vec3f(onGrid, 1.0 / point.position.y), pack2x16unorm(point.weights));
  }

  fn depthOfEdge(a: vec3f, b: vec3f) -> u32 {
    let rise = max(max(abs(a.y), abs(b.y)), 1.0);
    let count = abs(b.x - a.x) * sqrt(rise * view.scale / (8.0 * ${TOLERANCE}));
    return min(32 - countLeadingZeros(u32(ceil(max(count, 1.0))) - 1), ${PATTERNS.maxDepth});
  }

  fn refinePatch(owner: Patch) {
    let a = owner.corners[0].place;
    let b = owner.corners[1].place;
    let c = owner.corners[2].place;
    if (azimuthAt(min(a.x, min(b.x, c.x)), owner.quadrant) > view.reach) { return; }
    if (azimuthAt(max(a.x, max(b.x, c.x)), owner.quadrant) < -view.reach) { return; }

    const choices = ${PATTERNS.maxDepth + 1};
    let pattern = patternTable[depthOfEdge(a, b) + choices * (depthOfEdge(b, c) + choices * depthOfEdge(c, a))];
    let index = atomicAdd(&totals.patches, 1);
    let first = atomicAdd(&totals.pieces, pattern.y);
    if (index >= arrayLength(&patches) || first + pattern.y > arrayLength(&pieces)) { return; }
    patches[index] = owner;
    for (var i = 0u; i < pattern.y; i++) { pieces[first + i] = Piece(index, pattern.x + i); }
  }

  @compute @workgroup_size(${WORKGROUP_SIZE})
  fn refineTriangle(@builtin(global_invocation_id) id: vec3u) {
    let triangle = id.x;
    if (3 * triangle >= arrayLength(&indices)) { return; }
    var corners: mat3x3f;
    for (var i = 0u; i < 3; i++) {
      let p = vertices[indices[3 * triangle + i]].position - view.eye;
      corners[i] = vec3f(p.x * view.firstAxis.y - p.y * view.firstAxis.x, dot(p.xy, view.firstAxis), p.z);
    }
    let normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
    let facing = -dot(normal, corners[0]);
    if (select(facing, abs(facing), finish.isDoubleSided > 0.0) <= ${EDGE_ON} * length(normal)) { return; }

    var planes = array(
      vec3f(1, 1, 0), vec3f(-1, 1, 0), vec3f(0, view.planeRange.y, -1), vec3f(0, -view.planeRange.x, 1),
    );
    for (var quadrant = 0u; quadrant < 4; quadrant++) {
      polygon[0] = Point(corners[0], vec2f(1, 0));
      polygon[1] = Point(corners[1], vec2f(0, 1));
      polygon[2] = Point(corners[2], vec2f(0, 0));
      polygonSize = 3;
      for (var i = 0; i < 4 && polygonSize > 0; i++) {
        let isInside = planes[i] * corners >= vec3f();
        if (!any(isInside)) { polygonSize = 0; } else if (!all(isInside)) { clip(planes[i]); }
      }
      for (var i = 2u; i < polygonSize; i++) {
        let fan = array(toImagePlane(polygon[0]), toImagePlane(polygon[i - 1]), toImagePlane(polygon[i]));
        refinePatch(Patch(fan, triangle, quadrant));
      }
      for (var i = 0; i < 3; i++) { corners[i] = vec3f(-corners[i].y, corners[i].x, corners[i].z); }
    }
  }

  // The pieces made since the last mesh are this one's to draw.
  @compute @workgroup_size(1)
  fn closeMesh() {
    let end = min(atomicLoad(&totals.pieces), arrayLength(&pieces));
    draw = Draw(3 * (end - totals.drawn), 1, 3 * totals.drawn, 0);
    totals.drawn = end;
  }
`;
