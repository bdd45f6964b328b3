/** What a camera's last frame took. `trianglesIn` is the sum of every `culled…` count and `trianglesDrawn`. */
export interface Counters {
  /** In visible meshes on the camera's layers. */
  trianglesIn: number;
  /** In meshes whose bounds lie outside the frustum. */
  culledByFrustum: number;
  /** Outside the level's potentially visible set. */
  culledByVisibleSets: number;
  /** Single triangles outside the frustum, in meshes that are partly inside. */
  culledOffScreen: number;
  /** Back faces, or whichever faces their material culls. */
  culledByFacing: number;
  /** So small that they fall between pixel centres. */
  culledBySize: number;
  /** Found to be covered by `bsp-front`. */
  culledByOcclusion: number;
  trianglesDrawn: number;
  /** In meshes in view that a BSP method had to depth-test, because they move or the tree is not ready. */
  trianglesOutsideTree: number;
  /** Meshes that frustum culling kept. */
  meshesDrawn: number;
  nodesVisited: number;
  /** Each time that any triangle's span reached a pixel. Divide by `pixelsShaded` for the overdraw. */
  pixelsCovered: number;
  pixelsShaded: number;
  /** Milliseconds in each system, by name. One that serves every camera at once gives its whole time to each. */
  systemMs: Record<string, number>;
}

export function createCounters(): Counters {
  return {
    trianglesIn: 0,
    culledByFrustum: 0,
    culledByVisibleSets: 0,
    culledOffScreen: 0,
    culledByFacing: 0,
    culledBySize: 0,
    culledByOcclusion: 0,
    trianglesDrawn: 0,
    trianglesOutsideTree: 0,
    meshesDrawn: 0,
    nodesVisited: 0,
    pixelsCovered: 0,
    pixelsShaded: 0,
    systemMs: {},
  };
}
