// Finds a Chromium and starts it. There is always one, so no browser test is ever skipped.
import { existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, chromium, type LaunchOptions } from 'playwright-core';

const PACKAGE = new URL('../../node_modules/@sparticuz/chromium/', import.meta.url);
const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const QUIET = ['--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update'];
const SOFTWARE_WEBGL = ['--use-gl=angle', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
const NO_WEBGL = ['--disable-gpu', '--disable-3d-apis'];

function findInstalled(): string | undefined {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programs32 } = process.env;
  return [
    ...COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command))),
    ...['Chromium', 'Google Chrome', 'Microsoft Edge'].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...[PROGRAMFILES, programs32, LOCALAPPDATA].flatMap((folder) =>
      folder
        ? [join(folder, 'Google/Chrome/Application/chrome.exe'), join(folder, 'Microsoft/Edge/Application/msedge.exe')]
        : [],
    ),
    '/opt/google/chrome/chrome',
    chromium.executablePath(),
  ].find((path) => existsSync(path));
}

/** Test files run side by side, so each unpacks into a folder of its own, and the first to finish puts it in place. */
async function unpackInto(home: string): Promise<void> {
  const { inflate } = await import(new URL('build/esm/lambdafs.js', PACKAGE).href);
  const scratch = mkdtempSync(`${home}-`);
  // The package unpacks only into the temporary folder.
  const before = tmpdir();
  process.env.TMPDIR = scratch;
  try {
    // The last holds NSS, which a machine with no browser seldom has.
    for (const name of ['chromium.br', 'swiftshader.tar.br', 'fonts.tar.br', 'al2023.tar.br'])
      await inflate(fileURLToPath(new URL(`bin/${name}`, PACKAGE)));
    const fontList = `<fontconfig><dir>${home}/fonts</dir><cachedir>${home}/font-cache</cachedir></fontconfig>`;
    writeFileSync(join(scratch, 'fonts/fonts.conf'), fontList);
    renameSync(scratch, home);
  } catch (error) {
    if (!existsSync(home)) throw error;
  } finally {
    process.env.TMPDIR = before;
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function findPackaged(): Promise<LaunchOptions> {
  if (process.platform !== 'linux') throw new Error('Install Chrome or Chromium, or set CHROMIUM to its path.');
  const home = fileURLToPath(new URL('unpacked', PACKAGE));
  if (!existsSync(home)) await unpackInto(home);
  const LD_LIBRARY_PATH = [join(home, 'al2023/lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
  const env = { ...process.env, LD_LIBRARY_PATH, FONTCONFIG_PATH: join(home, 'fonts') };
  return { executablePath: join(home, 'chromium'), env };
}

/** CHROMIUM may hold the path of a browser, or `packaged` for the one among the dependencies. */
export async function launchChromium({ webgl = false } = {}): Promise<Browser> {
  const path = process.env.CHROMIUM || findInstalled();
  const program = path && path !== 'packaged' ? { executablePath: path } : await findPackaged();
  return chromium.launch({ ...program, args: [...QUIET, ...(webgl ? SOFTWARE_WEBGL : NO_WEBGL)] });
}
