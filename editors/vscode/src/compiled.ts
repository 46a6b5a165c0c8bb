import { open } from 'node:fs/promises';
import * as vscode from 'vscode';

/** How mCRL2's binary format starts. */
const MAGIC = Buffer.from([0x00, 0x8b, 0xaf]);

async function isCompiled(file: string): Promise<boolean> {
  const handle = await open(file);
  try {
    const { buffer } = await handle.read(Buffer.alloc(MAGIC.length), 0, MAGIC.length, 0);
    return buffer.equals(MAGIC);
  } finally {
    await handle.close();
  }
}

async function check({ input }: vscode.Tab): Promise<void> {
  const uri = input instanceof vscode.TabInputText ? input.uri : undefined;
  if (uri?.scheme !== 'file' || !/\.(p?bes|pres)$/i.test(uri.path)) return;
  if (await isCompiled(uri.fsPath).catch(() => false)) {
    await vscode.window.showWarningMessage(
      'This is a compiled file, not text: pbespp prints its text (prespp for a PRES).',
    );
  }
}

/** VS Code opens no document for a binary file, so the server never hears of it. */
export function warnOfCompiledFiles(): vscode.Disposable {
  const checkAll = (tabs: readonly vscode.Tab[]) => tabs.forEach((tab) => void check(tab));
  checkAll(vscode.window.tabGroups.all.flatMap((group) => group.activeTab ?? []));
  return vscode.window.tabGroups.onDidChangeTabs(({ opened }) => checkAll(opened));
}
