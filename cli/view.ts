import { spawn } from 'node:child_process';
import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, join, parse, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { SightlineError } from 'sightline';
import { openAndBake } from './bake.ts';
import { addSceneCommand, type SceneFlags, wholeNumber } from './options.ts';
import { serveFiles } from './serve.ts';
import { printNotice } from './terminal.ts';

interface ViewFlags extends SceneFlags {
  port?: number;
  open: boolean;
}

/** Built beside dist/cli.js. */
const VIEWER_FOLDER = join(dirname(fileURLToPath(import.meta.url)), 'site');
const BROWSER_COMMANDS: Record<string, string[]> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

export function addViewCommand(program: Command): void {
  addSceneCommand(program, 'view', 'fly or walk through a scene in your browser')
    .option('--port <n>', 'the port to serve on (default: any that is free)', wholeNumber(0, 65_535))
    .option('--no-open', 'print the address, and start no browser')
    .action(view);
}

/** The scene is served as one baked file, so the page needs none of its companions, and can ask for nothing on the disk. */
async function view(paths: string[], flags: ViewFlags): Promise<void> {
  const files = await readViewer();
  const { bytes } = await openAndBake(paths, flags);
  const name = `${parse(flags.map ?? resolve(paths[0])).name.replace(/[^\p{L}\p{N}-]+/gu, '_')}.sightline`;
  files.set(`/${name}`, bytes);
  const home = `/viewer/?scene=/${encodeURIComponent(name)}`;
  const address = (await serveFiles(files, home, flags.port ?? 0)) + home;
  console.log(address);
  printNotice('serving the viewer at that address; press Ctrl+C to stop');
  if (flags.open && process.stdout.isTTY) openInBrowser(address);
}

async function readViewer(): Promise<Map<string, Uint8Array>> {
  const names = await readdir(VIEWER_FOLDER, { recursive: true }).catch(() => {
    throw new SightlineError(`${VIEWER_FOLDER}: the viewer has not been built; run "npm run build"`);
  });
  const files = new Map<string, Uint8Array>();
  for (const name of names) {
    const path = join(VIEWER_FOLDER, name);
    if ((await stat(path)).isFile()) files.set(`/${name.replaceAll(sep, '/')}`, await readFile(path));
  }
  return files;
}

function openInBrowser(address: string): void {
  const [command, ...leading] = BROWSER_COMMANDS[process.platform] ?? ['xdg-open'];
  spawn(command, [...leading, address], { stdio: 'ignore', detached: true })
    .on('error', () => printNotice('no browser could be started, so open the address yourself'))
    .unref();
}
