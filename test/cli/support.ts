// These tests run the built program, as a user does.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { Model } from '../formats/gltf/build.ts';
import { manifest, ROOT, useFolder } from '../package/support.ts';

export const PROGRAM = join(ROOT, manifest.bin.sightline);
export const RED = [255, 0, 0, 255];

/** A red square, from −1 to 1 in x and y, that shows from both sides whatever the light. */
export function redSquare() {
  const model = new Model([-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0]);
  const pbrMetallicRoughness = { baseColorFactor: [1, 0, 0, 1] };
  return model.material({ doubleSided: true, pbrMetallicRoughness, extensions: { KHR_materials_unlit: {} } });
}

/** The square, with clips in which it slides 2 m to the right, or up, in two seconds. */
export function slidingSquare() {
  const model = redSquare();
  const slide = (name, to) => ({
    name,
    samplers: [{ input: model.accessor('SCALAR', [0, 2]), output: model.accessor('VEC3', [0, 0, 0, ...to]) }],
    channels: [{ sampler: 0, target: { node: 0, path: 'translation' } }],
  });
  return model.with({ animations: [slide('right', [2, 0, 0]), slide('up', [0, 2, 0])] });
}

/** Looks along −Z at (x, 0, 0), and sees 8 m from top to bottom: 10 pixels to a metre at 80 × 80. */
export const frontView = (x = 0) => ({
  eye: [x, 0, 5],
  target: [x, 0, 0],
  up: [0, 1, 0],
  projection: { kind: 'orthographic', height: 8 },
  near: 1,
  far: 10,
});

/** The left, top, right and bottom edges of the red pixels. */
export function findRed({ data, width }) {
  const reds = [];
  for (let i = 0; i < data.length; i += 4) if (data[i] > 240 && data[i + 1] + data[i + 2] < 16) reds.push(i / 4);
  const [xs, ys] = [reds.map((k) => k % width), reds.map((k) => Math.floor(k / width))];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs) + 1, Math.max(...ys) + 1];
}

/** A folder of files, and the command line to run in it. */
export function useCommandLine(files) {
  const folder = useFolder(files);
  const sightline = (line) =>
    new Promise((resolve) =>
      execFile(process.execPath, [PROGRAM, ...line.split(' ')], { cwd: folder }, (error, stdout, stderr) =>
        resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
      ),
    );
  const succeed = async (line) => {
    const { code, stdout, stderr } = await sightline(line);
    if (code !== 0) throw new Error(`sightline ${line}: ${stderr}`);
    return stdout;
  };
  const read = (name) => readFileSync(join(folder, name));
  return { folder, sightline, succeed, read, readPng: (name) => PNG.sync.read(read(name)) };
}
