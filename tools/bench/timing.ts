import type { World } from 'bitecs';
import {
  addCamera,
  addScene,
  buildTree,
  createRenderWorld,
  destroyRenderer,
  type Filter,
  renderFrame,
  setCamera,
  type View,
  type Visibility,
} from 'sightline';
import { mean } from '../../cli/timing.ts';
import type { Workload } from './workloads.ts';

export interface Settings {
  width: number;
  height: number;
  filter: Filter;
  visibility: Visibility;
  threads: number;
  laps: number;
}

export interface Stage {
  world: World;
  camera: number;
}

/** Runs `use` on a world that holds the workload, with its tree built if the method needs one. */
export async function withStage<Result>(
  { scene }: Workload,
  settings: Settings,
  use: (stage: Stage) => Result,
): Promise<Result> {
  const { width, height, filter, visibility, threads } = settings;
  const world = await createRenderWorld({ threads });
  try {
    addScene(world, scene);
    const camera = addCamera(world, { width, height, filter, visibility });
    if (visibility.startsWith('bsp')) await buildTree(world);
    return await use({ world, camera });
  } finally {
    destroyRenderer(world);
  }
}

/** The milliseconds of each view's frame. */
export function timeLap({ world, camera }: Stage, views: View[], afterFrame?: () => void): number[] {
  return views.map((view) => {
    setCamera(world, camera, view);
    const start = performance.now();
    renderFrame(world);
    const spent = performance.now() - start;
    afterFrame?.();
    return spent;
  });
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

/** Lets the JavaScript engine finish compiling. */
export function warmUp(stage: Stage, views: View[]): void {
  for (const end = performance.now() + 1000; performance.now() < end; ) timeLap(stage, views);
}

/** The best lap's mean frame. */
export function timeSightline(workload: Workload, settings: Settings): Promise<number> {
  return withStage(workload, settings, (stage) => {
    warmUp(stage, workload.views);
    return Math.min(...Array.from({ length: settings.laps }, () => mean(timeLap(stage, workload.views))));
  });
}

export function printTable(rows: Record<string, string | number>[]): void {
  const columns = Object.keys(rows[0]);
  const format = (value: string | number): string =>
    typeof value === 'number' && !Number.isInteger(value) ? value.toFixed(2) : String(value);
  for (const cells of [
    columns,
    columns.map(() => '---'),
    ...rows.map((row) => columns.map((name) => format(row[name]))),
  ]) {
    console.log(`| ${cells.join(' | ')} |`);
  }
}

/** In milliseconds. */
export function time(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}
