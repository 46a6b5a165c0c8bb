// Builds the .vsix. See "VS Code" in docs/editors.md for the options.

import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';

const { values: options } = parseArgs({
  options: {
    server: { type: 'string' },
    'no-server': { type: 'boolean' },
    target: { type: 'string', default: `${process.platform}-${process.arch}` },
    out: { type: 'string' },
  },
});
const here = (...parts) => path.join(import.meta.dirname, ...parts);
// `npm run` changes the folder, and says in which the user is.
const given = (file) => path.resolve(process.env.INIT_CWD ?? '.', file);

/** Gives the executable's path, which Cargo's configuration can move. */
function buildServer() {
  const messages = execFileSync(
    'cargo',
    ['build', '--release', '--locked', '--package=fes', '--message-format=json-render-diagnostics'],
    { cwd: here(), encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: Infinity },
  );
  const lines = messages.trim().split('\n');
  return lines.map((line) => JSON.parse(line).executable).findLast(Boolean);
}

for (const folder of ['bin', 'dist']) rmSync(here(folder), { recursive: true, force: true });
if (!options['no-server']) {
  const inside = here('bin', options.target.startsWith('win32') ? 'fes.exe' : 'fes');
  mkdirSync(here('bin'));
  copyFileSync(options.server ? given(options.server) : buildServer(), inside);
  chmodSync(inside, 0o755);
}
copyFileSync(here('../../LICENSE'), here('LICENSE'));

const bundling = { absWorkingDir: here(), outdir: 'dist', bundle: true, minify: true, target: 'es2022' };
await build({ ...bundling, entryPoints: ['src/extension.ts'], platform: 'node', external: ['vscode'] });
await build({ ...bundling, entryPoints: ['webview/graph.ts', 'webview/graph.css'] });

await createVSIX({
  cwd: here(),
  packagePath: options.out ? given(options.out) : here('fes.vsix'),
  target: options['no-server'] ? undefined : options.target,
  dependencies: false,
  allowMissingRepository: true,
});
