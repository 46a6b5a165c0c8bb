import { open, writeFile } from 'node:fs/promises';
import * as path from 'node:path';
import * as vscode from 'vscode';
import { COMPILED_SCHEME, CompiledText, fileOf, isCompiledText } from './compiledText';
import type { Executable } from './executable';

/** How mCRL2's binary format starts. */
const MAGIC = Buffer.from([0x00, 0x8b, 0xaf]);
const SAVE_COPY = 'Save an Editable Copy';
const WHY_READ_ONLY = 'The text of a compiled file is read-only.';

async function isCompiled(file: string): Promise<boolean> {
  const handle = await open(file);
  try {
    const { buffer } = await handle.read(Buffer.alloc(MAGIC.length), 0, MAGIC.length, 0);
    return buffer.equals(MAGIC);
  } finally {
    await handle.close();
  }
}

function uriOf({ input }: vscode.Tab): vscode.Uri | undefined {
  return input instanceof vscode.TabInputText ? input.uri : undefined;
}

/** Tabs change at every `await`, so they are looked up anew. */
function tabFor(uri: vscode.Uri, column: vscode.ViewColumn): vscode.Tab | undefined {
  const tabs = vscode.window.tabGroups.all.find((group) => group.viewColumn === column)?.tabs;
  return tabs?.find((tab) => uriOf(tab)?.toString() === uri.toString() && !tab.isDirty);
}

/** VS Code opens no document for a binary file, so its tab gives way to one for the text. */
async function replaceIfCompiled(file: vscode.Uri, viewColumn: vscode.ViewColumn): Promise<void> {
  if (!(await isCompiled(file.fsPath).catch(() => false))) return;
  const text = file.with({ scheme: COMPILED_SCHEME });
  const tab = tabFor(file, viewColumn);
  // The second half of a double click can come while the text opens, and end up behind it.
  if (!tab || !(tab.isActive || tabFor(text, viewColumn)?.isActive)) return;
  const options = { viewColumn, preview: tab.isPreview, preserveFocus: tab.isPreview || !tab.group.isActive };
  await vscode.commands.executeCommand('vscode.open', text, options);
  const left = tabFor(file, viewColumn);
  if (left?.isPreview === options.preview) await vscode.window.tabGroups.close(left, true);
}

async function replaceTabs(): Promise<void> {
  for (const tab of vscode.window.tabGroups.all.flatMap((group) => group.tabs)) {
    const uri = uriOf(tab);
    if (uri?.scheme === 'file' && /\.(p?bes|pres)$/i.test(uri.path)) await replaceIfCompiled(uri, tab.group.viewColumn);
  }
}

export function showCompiledFiles(executable: () => Promise<Executable>): vscode.Disposable {
  const isReadonly = new vscode.MarkdownString(`${WHY_READ_ONLY} [${SAVE_COPY}](command:fes.saveCopy)`);
  isReadonly.isTrusted = { enabledCommands: ['fes.saveCopy'] };
  const options = { isReadonly, isCaseSensitive: process.platform === 'linux' };
  const lens = ({ uri }: vscode.TextDocument) =>
    new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), { title: SAVE_COPY, command: 'fes.saveCopy', arguments: [uri] });
  // One at a time, since replacing a tab changes the tabs.
  let queue = Promise.resolve();
  const look = () => void (queue = queue.then(replaceTabs).catch(console.error));
  look();
  return vscode.Disposable.from(
    vscode.workspace.registerFileSystemProvider(COMPILED_SCHEME, new CompiledText(executable), options),
    vscode.languages.registerCodeLensProvider(
      { scheme: COMPILED_SCHEME },
      { provideCodeLenses: (text) => [lens(text)] },
    ),
    vscode.window.tabGroups.onDidChangeTabs(look),
  );
}

/** Writes the text beside the compiled file, under a name that is free. */
async function writeCopy(file: string, text: string): Promise<string> {
  const { dir, name, ext } = path.parse(file);
  for (let number = 1; ; number++) {
    const copy = path.join(dir, `${name}${number === 1 ? '' : `.${number}`}${ext}.txt`);
    try {
      await writeFile(copy, text, { flag: 'wx' });
      return copy;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}

/** Where the folder cannot be written, the copy is an unsaved document. */
export async function saveCopy({ document, viewColumn, selection }: vscode.TextEditor): Promise<void> {
  if (!isCompiledText(document.uri)) return void vscode.window.showWarningMessage('Open a compiled file first.');
  const content = document.getText();
  const copy = await writeCopy(fileOf(document.uri), content).then(
    (file) => vscode.workspace.openTextDocument(file),
    (error: Error) => {
      void vscode.window.showWarningMessage(`The copy is not saved yet: ${error.message}`);
      return vscode.workspace.openTextDocument({ language: document.languageId, content });
    },
  );
  await vscode.window.showTextDocument(copy, { viewColumn, selection, preview: false });
}

/** Whether the argument of a workspace command names a compiled file. The user is then offered a copy. */
export function refusesEdits(subject: unknown): boolean {
  const named = typeof subject === 'string' ? subject : (subject as { uri?: unknown } | undefined)?.uri;
  const uri = typeof named === 'string' ? vscode.Uri.parse(named) : undefined;
  if (!uri || !isCompiledText(uri)) return false;
  void vscode.window
    .showWarningMessage(WHY_READ_ONLY, SAVE_COPY)
    .then((choice) => choice && vscode.commands.executeCommand('fes.saveCopy', uri));
  return true;
}
