import { extname, join } from 'node:path';
import type { Command } from 'commander';
import { SightlineError } from 'sightline';
import { writePng } from 'sightline/node';
import { openShots } from './input.ts';
import { addDrawingFlags, addSceneCommand, type DrawingFlags, type SceneFlags, visibilityOption } from './options.ts';
import { checkOutputFile, checkOutputFolder, fillFolder } from './output.ts';
import { drawView, withStage } from './stage.ts';
import { withProgress } from './terminal.ts';

interface RenderFlags extends SceneFlags, DrawingFlags {
  out: string;
}

const LEAST_DIGITS = 4;

export function addRenderCommand(program: Command): void {
  addDrawingFlags(addSceneCommand(program, 'render', 'draw a scene to PNG files'))
    .addOption(visibilityOption())
    .requiredOption('-o, --out <path>', 'FILE.png, or a folder for one PNG of each view')
    .action((paths: string[], flags: RenderFlags) =>
      extname(flags.out).toLowerCase() === '.png' ? renderOne(paths, flags) : renderEach(paths, flags),
    );
}

async function renderOne(paths: string[], flags: RenderFlags): Promise<void> {
  await checkOutputFile(flags.out, paths);
  const { scene, views } = await openShots(paths, flags);
  if (views.length > 1 && views !== scene.views) {
    throw new SightlineError(`${flags.out}: holds one picture, but there are ${views.length} views; name a folder`);
  }
  await withStage(scene, flags, (stage) => writePng(flags.out, drawView(stage, views[0])));
  console.log(flags.out);
}

async function renderEach(paths: string[], flags: RenderFlags): Promise<void> {
  await checkOutputFolder(flags.out);
  const { scene, views } = await openShots(paths, flags);
  const digits = Math.max(String(views.length).length, LEAST_DIGITS);
  const names = views.map((_, k) => `view-${String(k + 1).padStart(digits, '0')}.png`);
  await withStage(scene, flags, (stage) =>
    fillFolder(flags.out, (draft) =>
      withProgress('Drawing', async (report) => {
        for (const [k, view] of views.entries()) {
          report(k / views.length);
          await writePng(join(draft, names[k]), drawView(stage, view));
        }
      }),
    ),
  );
  for (const name of names) console.log(join(flags.out, name));
}
