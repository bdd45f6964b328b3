import * as S from 'sightline';

/**
 * Draws one lit, textured and blended scene in every method, in Node or in a page, and gives a digest of each picture.
 */
export async function drawSample(threads: number) {
  const world = await S.createRenderWorld({ threads });
  const data = Uint8Array.from({ length: 4 * 13 * 7 }, (_, i) => (i % 4 === 3 ? 255 : (i * i * 31) % 256));
  const texture = S.createTexture({ width: 13, height: 7, data });
  S.addMesh(world, { geometry: S.createPlane({ width: 9, depth: 9 }), material: S.createMaterial({ texture }) });
  S.addMesh(world, { geometry: S.createSphere(), material: S.createMaterial({ texture }), position: [0, 0.4, 0] });
  S.addMesh(world, {
    geometry: S.createBox(),
    material: S.createMaterial({ color: '#3080ff80' }),
    position: [0.6, 0.6, 0.5],
  });
  S.addLight(world, { kind: 'point', position: [1, 3, 2], intensity: 8 });
  await S.buildTree(world);
  const camera = S.addCamera(world, { eye: [1, 1.5, 3], target: [0, 0.3, 0], width: 321, height: 197 });
  const digests = [];
  let colors = 0;
  for (const visibility of S.VISIBILITY_METHODS) {
    S.setCamera(world, camera, { visibility });
    S.renderFrame(world);
    const bytes = new Uint8Array(S.getPicture(world, camera).data);
    colors = new Set(new Uint32Array(bytes.buffer)).size;
    digests.push(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)).join());
  }
  const info = S.getRendererInfo(world);
  S.destroyRenderer(world);
  return { digests, colors, threads: info.threads, why: info.whyFewerThreads };
}
