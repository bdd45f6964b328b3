// Finds a Chromium and starts it. There is always one, so no browser test is ever skipped.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, chromium, type LaunchOptions } from 'playwright-core';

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

async function unpack(): Promise<LaunchOptions> {
  if (process.platform !== 'linux') throw new Error('Install Chrome or Chromium, or set CHROMIUM to its path.');
  const { default: packaged, inflate } = await import('@sparticuz/chromium');
  const executablePath = await packaged.executablePath();
  // A machine with no browser seldom has NSS either.
  const archive = new URL('../../node_modules/@sparticuz/chromium/bin/al2023.tar.br', import.meta.url);
  const libraries = join(await inflate(fileURLToPath(archive)), 'lib');
  const env = { FONTCONFIG_PATH: join(executablePath, '../fonts'), ...process.env };
  const LD_LIBRARY_PATH = [libraries, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
  return { executablePath, env: { ...env, LD_LIBRARY_PATH } };
}

/** CHROMIUM may hold the path of a browser, or `packaged` for the one among the dependencies. */
export async function launchChromium({ webgl = false } = {}): Promise<Browser> {
  const path = process.env.CHROMIUM || findInstalled();
  const program = path && path !== 'packaged' ? { executablePath: path } : await unpack();
  return chromium.launch({ ...program, args: [...QUIET, ...(webgl ? SOFTWARE_WEBGL : NO_WEBGL)] });
}
