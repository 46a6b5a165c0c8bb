import { execFile } from 'node:child_process';
import { type Stats, unwatchFile, watchFile } from 'node:fs';
import { stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { Executable } from './executable';

/** The text of a compiled file has the file's path under this scheme. */
export const COMPILED_SCHEME = 'fes-compiled';
/** Milliseconds between looks at a file. Unlike a watcher, looking survives a folder that is made anew. */
const POLL_INTERVAL = 400;

export function fileOf(text: vscode.Uri): string {
  return text.with({ scheme: 'file' }).fsPath;
}

export function isCompiledText(uri: vscode.Uri): boolean {
  return uri.scheme === COMPILED_SCHEME;
}

function readOnly(): never {
  throw vscode.FileSystemError.NoPermissions('This is the text of a compiled file.');
}

/** Serves what `fes convert` prints. VS Code reads it again when the file changes. */
export class CompiledText implements vscode.FileSystemProvider {
  private readonly changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changed.event;
  readonly createDirectory = readOnly;
  readonly writeFile = readOnly;
  readonly delete = readOnly;
  readonly rename = readOnly;

  constructor(private readonly executable: () => Promise<Executable>) {}

  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    const file = await stat(fileOf(uri)).catch(() => {
      throw vscode.FileSystemError.FileNotFound(uri);
    });
    const type = file.isDirectory() ? vscode.FileType.Directory : vscode.FileType.File;
    return { type, ctime: file.birthtimeMs, mtime: file.mtimeMs, size: file.size };
  }

  readDirectory(): [] {
    return [];
  }

  /** If there is no text, a comment says why. After an error VS Code would go on showing the old text. */
  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    const found = await this.executable();
    if ('problem' in found) {
      throw vscode.FileSystemError.Unavailable(
        `This is a compiled file, whose text the server prints. ${found.problem}`,
      );
    }
    return new Promise((resolve) => {
      const options = { encoding: 'buffer', maxBuffer: Infinity, windowsHide: true } as const;
      execFile(found.command, ['convert', fileOf(uri), '--to', 'pbes'], options, (failure, text, complaint) => {
        const reason = (complaint.toString() || failure?.message)?.split(/[\r\n]/, 1)[0];
        resolve(failure ? Buffer.from(`% ${reason}\n`) : text);
      });
    });
  }

  watch(uri: vscode.Uri): vscode.Disposable {
    const { Changed, Created, Deleted } = vscode.FileChangeType;
    const report = (now: Stats, before: Stats) => {
      this.changed.fire([{ type: now.nlink === 0 ? Deleted : before.nlink === 0 ? Created : Changed, uri }]);
    };
    watchFile(fileOf(uri), { interval: POLL_INTERVAL }, report);
    return new vscode.Disposable(() => unwatchFile(fileOf(uri), report));
  }
}
