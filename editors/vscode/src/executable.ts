import { execFile } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import { promisify } from 'node:util';

const SUFFIX = process.platform === 'win32' ? '.exe' : '';

/** Milliseconds, for a machine under load or a virus scanner's first look. */
const PATIENCE = 30_000;

const HOW_TO_INSTALL =
  'Install it by running "cargo install --locked --path server/fes" in its repository, or name it in the setting fes.server.path.';

/** The server's absolute path, or what to tell the user. */
export type Executable = { command: string } | { problem: string };

/** Nothing is looked up relative to the current folder, since that would let a workspace choose what runs. */
export async function findExecutable(setting: string, extensionFolder: string): Promise<Executable> {
  const orElse = (command: string | undefined, problem: string) => (command ? { command } : { problem });
  if (setting !== '') {
    const named = withHomeFolder(setting);
    return orElse(
      path.basename(named) === named ? onPath(named) : firstRunnable([named]),
      'The setting fes.server.path names no executable. Give an absolute path, or clear the setting.',
    );
  }
  const bundled = firstRunnable([path.join(extensionFolder, 'bin', 'fes')]);
  if (bundled && (await starts(bundled))) return { command: bundled };
  const problem = bundled
    ? 'The fes server inside the extension does not start on this system, and there is none on the PATH.'
    : 'The fes server is not on the PATH.';
  return orElse(onPath('fes'), `${problem} ${HOW_TO_INSTALL}`);
}

export function withHomeFolder(setting: string): string {
  return setting.replace(/^~(?=[/\\])/, () => homedir());
}

function onPath(name: string): string | undefined {
  return firstRunnable((process.env.PATH ?? '').split(path.delimiter).map((folder) => path.join(folder, name)));
}

function firstRunnable(files: string[]): string | undefined {
  return files.flatMap((file) => [file + SUFFIX, file]).find((file) => path.isAbsolute(file) && canRun(file));
}

/** It may be built for another processor or C library. */
function starts(file: string): Promise<boolean> {
  return Promise.resolve()
    .then(() => promisify(execFile)(file, ['--version'], { timeout: PATIENCE }))
    .then(
      ({ stdout }) => stdout.startsWith('fes '),
      () => false,
    );
}

function canRun(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
