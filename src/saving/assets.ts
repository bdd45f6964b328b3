// A save refers to what is large and shared by a name, and holds no copy of it.
import { SightlineError } from '../errors.ts';
import type { BakedLight } from '../scene/baked-light.ts';
import type { Scene } from '../scene/scene.ts';

/** Each kind of asset, by two fields that nothing else has together. */
const SIGNS = {
  scene: ['nodes', 'animations'],
  geometry: ['positions', 'topology'],
  material: ['emissive', 'alphaMode'],
  texture: ['data', 'wrapU'],
  panorama: ['radiance', 'width'],
  clip: ['channels', 'duration'],
  path: ['spans', 'marks'],
  'baked light': ['texels', 'probes'],
};
const KINDS = Object.keys(SIGNS) as (keyof typeof SIGNS)[];

export function kindOfAsset(value: object): keyof typeof SIGNS | undefined {
  return KINDS.find((kind) => SIGNS[kind].every((field) => field in value));
}

/** The assets within an asset. */
function contentsOf(asset: object): object | undefined {
  const kind = kindOfAsset(asset);
  if (kind === 'baked light') return { sky: (asset as BakedLight).daylight?.sky };
  if (kind !== 'scene') return undefined;
  const { nodes, animations, sky, bakedLight } = asset as Scene;
  const parts = nodes.map((node) => node.parts.map(({ geometry, material }) => ({ geometry, material })));
  return { parts, animations, sky, bakedLight };
}

/** Finds the assets in nested objects and lists, and names each by the way to it, such as `guns/2/geometry`. */
export function nameAssets(assets: object): Map<string, object> {
  if (typeof assets !== 'object' || !assets || kindOfAsset(assets))
    throw new SightlineError('assets must be an object that names them, such as { level, crate }');
  const named = new Map<string, object>();
  const visit = (value: unknown, name: string, above: unknown[]): void => {
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value) || above.includes(value)) return;
    const isAsset = kindOfAsset(value) !== undefined;
    if (isAsset) named.set(name, value);
    const contents = isAsset ? contentsOf(value) : value;
    for (const [key, item] of Object.entries(contents ?? {})) visit(item, `${name}/${key}`, [...above, value]);
  };
  for (const [name, value] of Object.entries(assets)) visit(value, name, [assets]);
  return named;
}
