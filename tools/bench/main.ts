// `npm run bench`. Its figures mean something only as ratios within one run, on a machine that is doing nothing else.
import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { VISIBILITY_METHODS } from 'sightline';
import { measureBodies } from './tasks/bodies.ts';
import { measureEffects } from './tasks/effects.ts';
import { measureEntities } from './tasks/entities.ts';
import { measureLevelLight } from './tasks/level-light.ts';
import { measureLoading } from './tasks/loading.ts';
import { compareWithPeers } from './tasks/peers.ts';
import { measureSaving } from './tasks/saving.ts';
import { measureScaling } from './tasks/scaling.ts';
import { measureSteadiness } from './tasks/steady.ts';
import { measureThreads } from './tasks/threads.ts';
import { measureUnseen } from './tasks/unseen.ts';
import type { Settings } from './timing.ts';
import { ballWorkload, fileWorkload, levelWorkload, swarmWorkload, type Workload } from './workloads.ts';

const TASKS: Record<string, (workloads: Workload[], settings: Settings) => Promise<void>> = {
  peers: compareWithPeers,
  scaling: measureScaling,
  threads: measureThreads,
  steady: measureSteadiness,
  entities: measureEntities,
  loading: measureLoading,
  bodies: measureBodies,
  effects: measureEffects,
  'level-light': measureLevelLight,
  unseen: measureUnseen,
  saving: measureSaving,
  page: async (...args) => (await import('./tasks/page.ts')).measurePage(...args),
};

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above zero.');
  return Number(text);
}

function parseSize(text: string): number[] {
  const [width, height = ''] = text.split('x');
  return [parseCount(width), parseCount(height)];
}

const program = new Command('npm run bench --')
  .argument('[scene]', 'a file of your own, in place of the generated scenes')
  .addOption(new Option('--task <name>', 'what to measure').choices(Object.keys(TASKS)).default('peers'))
  .option('--views <file>', 'a views file for that scene')
  .option('--size <WxH>', 'the size of a frame', parseSize, [1280, 720])
  .addOption(new Option('--filter <name>').choices(['nearest', 'bilinear']).default('bilinear'))
  .addOption(
    new Option('--visibility <method>', 'for the tasks that time only one')
      .choices(VISIBILITY_METHODS)
      .default('zbuffer'),
  )
  .option('--threads <count>', 'for Sightline and llvmpipe alike', parseCount, 1)
  .option('--laps <count>', 'of which the best is given', parseCount, 5)
  .parse();

const { task, views, size, filter, visibility, threads, laps } = program.opts();
const [width, height] = size;
// npm runs scripts in the project's folder, and says here where the user was.
const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);
try {
  const [file] = program.args;
  const workloads = file
    ? [await fileWorkload(fromUser(file), views && fromUser(views), width / height)]
    : [levelWorkload(), ballWorkload(), swarmWorkload()];
  await TASKS[task](workloads, { width, height, filter, visibility, threads, laps });
} catch (error) {
  if (!(error instanceof Error && error.name === 'SightlineError')) throw error;
  program.error(error.message);
}
