import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';

const SUFFIX = process.platform === 'win32' ? '.exe' : '';

/**
 * The server's absolute path. Nothing is looked up relative to the current folder, since that
 * would let a workspace choose what runs.
 */
export function findExecutable(setting: string, extensionFolder: string): string | undefined {
  const searchPath = (process.env.PATH ?? '').split(path.delimiter);
  const inFolders = (folders: string[], name: string) => folders.map((folder) => path.join(folder, name));
  const named = setting.replace(/^~(?=[/\\])/, () => homedir());
  const candidates =
    named === ''
      ? inFolders([path.join(extensionFolder, 'bin'), ...searchPath], 'fes')
      : path.basename(named) === named
        ? inFolders(searchPath, named)
        : [named];
  return candidates.flatMap((file) => [file + SUFFIX, file]).find((file) => path.isAbsolute(file) && canRun(file));
}

function canRun(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
