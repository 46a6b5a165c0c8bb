// The view that shows why the system that was last solved has its value.

import * as vscode from 'vscode';
import { NotificationType, type Range, type StaticFeature } from 'vscode-languageclient/node';

interface Row {
  text: string;
  range: Range | null;
}

interface Explanation {
  uri: string;
  version: number;
  message: string;
  rows: Row[];
}

const VIEW = 'fes.explanation';

/** See docs/server.md. */
export const EXPLANATION = new NotificationType<Explanation>('fes/explanation');

export const TAKES_EXPLANATIONS: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { fesExplanation: true };
  },
  initialize() {},
  getState: () => ({ kind: 'static' }),
  clear() {},
};

export class ExplanationView implements vscode.TreeDataProvider<vscode.TreeItem>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private items: vscode.TreeItem[] = [];
  /** The document whose places the items hold. */
  private uri?: string;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this });
  private readonly edits = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length > 0 && document.uri.toString() === this.uri) {
      this.replace([], undefined, 'The text has changed. Solve it again.');
    }
  });

  async show({ uri, version, message, rows }: Explanation): Promise<void> {
    const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri);
    if (document?.version !== version) return;
    const heading = new vscode.TreeItem(message);
    this.replace([heading, ...rows.map((row) => item(document.uri, row))], uri);
    await vscode.commands.executeCommand('setContext', 'fes.hasExplanation', true);
    await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
  }

  getChildren(parent?: vscode.TreeItem): vscode.TreeItem[] {
    return parent ? [] : this.items;
  }

  getTreeItem(element: vscode.TreeItem): vscode.TreeItem {
    return element;
  }

  dispose(): void {
    vscode.Disposable.from(this.edits, this.view, this.changed).dispose();
  }

  private replace(items: vscode.TreeItem[], uri?: string, message?: string): void {
    this.items = items;
    this.uri = uri;
    this.view.message = message;
    this.changed.fire();
  }
}

function item(uri: vscode.Uri, { text, range }: Row): vscode.TreeItem {
  const row = new vscode.TreeItem(text);
  if (range) {
    const { start, end } = range;
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    row.description = `line ${start.line + 1}:${start.character + 1}`;
    row.command = { title: 'Go to the operand', command: 'vscode.open', arguments: [uri, { selection }] };
  }
  return row;
}
