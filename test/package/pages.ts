// Servers that run as programs of their own, and the pages that they serve.
import { spawn } from 'node:child_process';
import { PNG } from 'pngjs';
import { expect, onTestFinished } from 'vitest';
import { launchChromium } from '../browser/harness.ts';
import { shareOfChecks } from './support.ts';

export const VITE = 'node_modules/vite/bin/vite.js';

/** The first address that a server prints. */
function readAddress(server) {
  return new Promise((resolve, reject) => {
    let [stdout, stderr] = ['', ''];
    server.stderr.on('data', (text) => {
      stderr += text;
    });
    server.stdout.on('data', (text) => {
      stdout += text;
      const address = /(http:\S+)\s/.exec(stdout);
      if (address) resolve(address[1]);
    });
    server.on('close', () => reject(new Error(`The server stopped: ${stderr}`)));
  });
}

/** Runs `sightline view` until the test ends. */
export function startViewer(program, cwd, ...args) {
  const server = spawn(process.execPath, [program, 'view', ...args], { cwd });
  onTestFinished(() => server.kill());
  return readAddress(server);
}

/** Runs Vite's `dev` or `preview` server until the test ends. */
export function startVite(cwd, ...args) {
  const env = { ...process.env, NODE_ENV: undefined, NO_COLOR: '1' };
  const server = spawn(process.execPath, [VITE, ...args, '--host', '127.0.0.1', '--port', '0'], { cwd, env });
  onTestFinished(() => server.kill());
  return readAddress(server);
}

/** Opens a page, and waits until it shows the checked room, with no error and no failed request. */
export async function expectChecksAt(address) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 800, height: 500 } });
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('response', (response) => response.status() >= 400 && problems.push(response.url()));
    await page.goto(address, { timeout: 60_000 });
    const look = async () => problems.length > 0 || shareOfChecks(PNG.sync.read(await page.screenshot())) > 0.02;
    await expect.poll(look, { timeout: 50_000, interval: 500 }).toBe(true);
    expect(problems).toEqual([]);
  } finally {
    await browser.close();
  }
}
