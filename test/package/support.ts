import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { Model, png } from '../formats/gltf/build.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** A folder outside the checkout, which lasts as long as the tests of the file. */
export function useFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sightline-')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
}

/** Returns a program's stdout, and throws with all its output if it fails. */
export function run(cwd, command, ...args) {
  // On Windows these two are scripts.
  const shell = process.platform === 'win32' && ['npm', 'npx'].includes(command);
  // The test runner's NODE_ENV would make a build a development one.
  const env = { ...process.env, NODE_ENV: undefined };
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    shell,
    env,
    encoding: 'utf8',
    timeout: 300_000,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error ?? ''}\n${stdout}${stderr}`);
  return stdout;
}

/** The ```ts blocks of a page, each with the number of its first line. */
export function readExamples(page) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(/^( *)```(?:ts|typescript)\r?\n([\s\S]*?)^\1```/gm)].map((match) => ({
    page,
    line: text.slice(0, match.index).split('\n').length + 1,
    code: match[2],
  }));
}

export const CHECKS = [
  [255, 0, 255, 255],
  [0, 255, 0, 255],
];

/** A closed room, 40 m a side, in unlit checks of two colours. It shows both to any camera, inside or out. */
export function checkedRoom() {
  const corners = [-1, -1, 1, -1, 1, 1, -1, -1, 1, 1, -1, 1];
  const positions = [0, 1, 2].flatMap((axis) =>
    [-1, 1].flatMap((side) =>
      [0, 2, 4, 6, 8, 10].flatMap((k) => [0, 1, 2].map((i) => 20 * [side, corners[k], corners[k + 1]][(i + axis) % 3])),
    ),
  );
  const material = {
    doubleSided: true,
    pbrMetallicRoughness: { baseColorTexture: { index: 0 } },
    extensions: { KHR_materials_unlit: {} },
  };
  const texels = Array.from({ length: 256 }, (_, k) => CHECKS[((k >> 3) ^ (k >> 7)) & 1]);
  return new Model(positions)
    .attribute('TEXCOORD_0', 'VEC2', Array(6).fill(corners).flat())
    .material(material, png(16, 16, texels.flat()))
    .with({
      scenes: [{ nodes: [0, 1] }],
      nodes: [{ mesh: 0 }, { camera: 0 }],
      cameras: [{ type: 'perspective', perspective: { yfov: 1, znear: 0.1 } }],
      extensionsUsed: ['KHR_materials_unlit'],
    });
}

/** How many pixels of a picture have just this colour. */
export function countColor({ data }, color) {
  let count = 0;
  for (let i = 0; i < data.length; i += 4) count += Number(color.every((value, k) => data[i + k] === value));
  return count;
}

/** The share of a picture that the rarer of the room's two colours takes. */
export function shareOfChecks(picture) {
  return Math.min(...CHECKS.map((color) => countColor(picture, color))) / (picture.width * picture.height);
}
