// Where results are written: checked before the work starts, and filled whole or not at all.
import { constants, readdirSync, renameSync, rmSync } from 'node:fs';
import { access, mkdir, mkdtemp, readdir, rename, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { SightlineError } from 'sightline';
import { type Refuse, refuser } from './refusal.ts';

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;

export function outputRefuser(path: string): Refuse {
  return refuser(`${path}: cannot be written`);
}

/** The files that this run has read, or was told to. */
const inputs = new Set<string>();

/** Keeps every output from replacing this file. Whatever reads a file for a command must call it. */
export function protectInput(path: string): void {
  inputs.add(path);
}

/** Refuses a file that could not be written, or that is one of the inputs known so far. */
export async function checkOutputFile(path: string): Promise<void> {
  if (path === '') throw new SightlineError('the name of the output is empty');
  if (!(await identify(path))) await checkFolder(dirname(path), outputRefuser(path));
  await checkReplaceable([path]);
}

/** Refuses to replace a folder or an input. Only loading a scene tells which files it reads, so call it after that. */
export async function checkReplaceable(paths: string[]): Promise<void> {
  const taken = new Set(await Promise.all([...inputs].map(async (path) => (await identify(path))?.id)));
  for (const path of paths) {
    const old = await identify(path);
    if (old?.isFolder) outputRefuser(path)('it is a folder');
    if (old && taken.has(old.id)) outputRefuser(path)('it is also an input');
  }
}

/** A file's id is the same under every spelling of its path, and through every link. */
async function identify(path: string): Promise<{ id: string; isFolder: boolean } | undefined> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats && { id: `${stats.dev}:${stats.ino}`, isFolder: stats.isDirectory() };
}

/** Refuses a folder that could not be made or written to. */
export async function checkOutputFolder(path: string): Promise<void> {
  if (path === '') throw new SightlineError('the name of the output is empty');
  await checkFolder(await findExisting(resolve(path)), outputRefuser(path));
}

/** Lets `fill` write files into a draft folder, and moves them to `path` only when it has written them all. */
export function fillFolder(path: string, fill: (draft: string) => Promise<void>): Promise<void> {
  return withDraft(path, async (draft) => {
    await fill(draft);
    await moveFiles(draft, path).catch(outputRefuser(path));
  });
}

/**
 * As `fillFolder`, but what `fill` writes takes the place of the `old` names. The folder itself stays, since it may be a
 * link, a mount, or where a shell or a server stands.
 */
export function replaceFolder(path: string, old: string[], fill: (draft: string) => Promise<void>): Promise<void> {
  const folder = resolve(path);
  return withDraft(path, async (draft) => {
    const [fresh, stale] = [join(draft, 'new'), join(draft, 'old')];
    await Promise.all([mkdir(fresh), mkdir(stale)]);
    await fill(fresh);
    await mkdir(folder, { recursive: true });
    renameAll([
      ...old.map((name) => [join(folder, name), join(stale, name)]),
      ...readdirSync(fresh).map((name) => [join(fresh, name), join(folder, name)]),
    ]);
  }).catch(outputRefuser(path));
}

/** All or none. It never waits, so no signal is handled half way. */
function renameAll(moves: string[][]): void {
  for (const [done, [from, to]] of moves.entries()) {
    try {
      renameSync(from, to);
    } catch (error) {
      for (const [home, away] of moves.slice(0, done).reverse()) renameSync(away, home);
      throw error;
    }
  }
}

/** The draft is removed however the work ends. */
async function withDraft(path: string, work: (draft: string) => Promise<void>): Promise<void> {
  // A rename cannot cross from one disk to another, so the draft lies as near as it can.
  const draft = await mkdtemp(join(await findExisting(resolve(path)), '.sightline-')).catch(outputRefuser(path));
  const discard = (): void => rmSync(draft, { recursive: true, force: true });
  const quit = (signal: keyof typeof EXIT_CODES): void => {
    try {
      discard();
    } catch {
      // A write that was under way has added a file meanwhile. No other can start.
      discard();
    }
    process.exit(EXIT_CODES[signal]);
  };
  for (const signal in EXIT_CODES) process.on(signal, quit);
  try {
    await work(draft);
  } finally {
    for (const signal in EXIT_CODES) process.off(signal, quit);
    discard();
  }
}

async function moveFiles(from: string, to: string): Promise<void> {
  const names = await readdir(from);
  await checkReplaceable(names.map((name) => join(to, name)));
  await mkdir(to, { recursive: true });
  for (const name of names) await rename(join(from, name), join(to, name));
}

async function checkFolder(folder: string, refuse: Refuse): Promise<void> {
  const stats = await stat(folder).catch(() => refuse(`there is no folder ${folder}`));
  if (!stats.isDirectory()) refuse(`${folder} is not a folder`);
  await access(folder, constants.W_OK).catch(refuse);
}

/** The path itself if there is something there, or else the nearest above it that there is. */
async function findExisting(path: string): Promise<string> {
  const exists = dirname(path) === path || (await stat(path).catch(() => undefined));
  return exists ? path : findExisting(dirname(path));
}
