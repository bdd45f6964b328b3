// The flags that say how to load a scene, and loading one by them.
import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import type { Scene } from 'sightline';
import type { Unit, UpAxis } from 'sightline/formats';
import { loadSceneFile } from 'sightline/node';
import { append } from './options.ts';
import { protectInput } from './output.ts';
import { printNotice, withProgress } from './terminal.ts';

/** What `addSceneCommand` parses: how to load. */
export interface SceneFlags {
  map?: string;
  palette?: string;
  entities?: boolean;
  unit?: Unit | 'auto';
  up?: UpAxis | 'auto';
  allow?: string[];
}

const UNIT_NAMES: Record<Unit, string> = {
  m: 'metres',
  cm: 'centimetres',
  mm: 'millimetres',
  in: 'inches',
  ft: 'feet',
};

/** Adds a command that takes a scene, with the flags that say how to load it. */
export function addSceneCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<scene...>', 'a model, a level, an archive or a folder; or several that belong together')
    .optionsGroup('Loading:')
    .option('--map <name>', 'which scene to open, of several in an archive or a folder')
    .option('--palette <file>', "a Quake level's colours: a palette.lmp, or a .pak that holds one")
    .option('--entities', "make a node of each of a Quake level's entities, for a game to find")
    .addOption(
      new Option('--unit <unit>', "the file's unit of length; auto guesses").choices([
        ...Object.keys(UNIT_NAMES),
        'auto',
      ]),
    )
    .addOption(
      new Option('--up <axis>', 'the axis that points up in the file; auto guesses').choices(['y', 'z', 'auto']),
    )
    .option('--allow <path>', 'another folder that the scene may read from; repeatable', append(String))
    .optionsGroup('Options:');
}

/** Loads a scene, and prints its warnings and any guess. */
export async function openScene(
  paths: string[],
  { map, palette, entities, unit, up, allow }: SceneFlags,
): Promise<Scene> {
  paths.forEach(protectInput);
  const name = basename(paths[0]);
  const scene = await withProgress(`Loading ${name}`, (onProgress) =>
    loadSceneFile(paths, { map, palette, entities, unit, up, allow, onProgress, onFile: protectInput }),
  );
  for (const warning of scene.warnings) printNotice(`warning: ${warning}`);
  const { conversion } = scene;
  if (unit === 'auto' && conversion?.isUnitGuessed)
    printNotice(
      `guessed that ${name} is in ${UNIT_NAMES[conversion.unit]}; overrule that with --unit m, or another unit`,
    );
  if (up === 'auto' && conversion?.isUpGuessed) printNotice(`guessed that ${name} has Z up; overrule that with --up y`);
  return scene;
}
