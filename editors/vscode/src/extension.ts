import * as vscode from 'vscode';
import { saveCopy, showCompiledFiles } from './compiled';
import { detectTextFiles } from './detect';
import { GraphPanel } from './graphPanel';
import { isSystem, Server } from './server';

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const own = (server = new Server(context));
  const panel = new GraphPanel(context.extensionUri, own);
  const startFor = (document: vscode.TextDocument) => isSystem(document) && void own.client();

  const editorCommand = (id: string, run: (editor: vscode.TextEditor) => unknown) =>
    vscode.commands.registerCommand(id, (resource: unknown) => {
      // The button in the title of an editor names its document, which need not have the focus.
      const isMeant = ({ document }: vscode.TextEditor) =>
        isSystem(document) && (!(resource instanceof vscode.Uri) || document.uri.toString() === resource.toString());
      const editors = [vscode.window.activeTextEditor ?? [], vscode.window.visibleTextEditors].flat();
      const editor = editors.find(isMeant);
      return editor ? run(editor) : void vscode.window.showWarningMessage('Open an equation system or a game first.');
    });
  const serverCommand = (command: string) => (editor: vscode.TextEditor) =>
    own.execute(command, [editor.document.uri.toString()]);

  context.subscriptions.push(
    panel,
    editorCommand('fes.showGraph', (editor) => panel.show(editor)),
    editorCommand('fes.solveDocument', serverCommand('fes.solve')),
    editorCommand('fes.minimiseDocument', serverCommand('fes.minimise')),
    editorCommand('fes.certifyDocument', serverCommand('fes.certificate')),
    editorCommand('fes.saveCopy', saveCopy),
    vscode.commands.registerCommand('fes.restartServer', () => own.restart()),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('fes.server') && own.restart()),
    vscode.workspace.onDidOpenTextDocument(startFor),
    detectTextFiles(),
    showCompiledFiles(() => own.executable()),
  );
  vscode.workspace.textDocuments.forEach(startFor);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
