import * as path from 'node:path';
import * as vscode from 'vscode';
import { LSPErrorCodes, ResponseError } from 'vscode-languageclient/node';
import { graphPage } from './graphPage';
import type { FromWebview, GraphAnswer, Position, Scope, ToWebview } from './protocol';
import { isSystem, type Server } from './server';

/** Milliseconds without a keystroke before the picture is drawn again. */
const PAUSE = 80;

/** The dependency graph beside the text. It follows the equation system that last had the focus. */
export class GraphPanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private editor?: vscode.TextEditor;
  private scope: Scope = 'overview';
  private pending?: vscode.Disposable;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {}

  show(editor: vscode.TextEditor): void {
    this.panel ??= this.create();
    this.panel.reveal(undefined, true);
    this.follow(editor);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const files = vscode.Uri.joinPath(this.extension, 'dist');
    const panel = vscode.window.createWebviewPanel(
      'fes.graph',
      'Graph',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [files] },
    );
    panel.webview.html = graphPage(panel.webview, files);
    const refreshFor = (document: vscode.TextDocument) => document === this.editor?.document && this.refresh();
    const listeners = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((message: FromWebview) => this.receive(message)),
      this.server.onDidStart(() => this.refresh()),
      vscode.window.onDidChangeActiveTextEditor((editor) => editor && isSystem(editor.document) && this.follow(editor)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => refreshFor(textEditor.document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => refreshFor(document)),
      vscode.workspace.onDidCloseTextDocument(refreshFor),
      vscode.workspace.onDidOpenTextDocument((document) => {
        const editor = vscode.window.activeTextEditor;
        if (editor?.document === document && isSystem(document)) this.follow(editor);
      }),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      this.pending?.dispose();
      this.panel = this.editor = undefined;
    });
    return panel;
  }

  private follow(editor: vscode.TextEditor): void {
    if (editor.document !== this.editor?.document) this.scope = 'overview';
    this.editor = editor;
    if (this.panel) this.panel.title = `Graph of ${path.basename(editor.document.fileName)}`;
    this.refresh();
  }

  private async receive(message: FromWebview): Promise<void> {
    if (message.kind === 'reveal') return this.reveal(message.position);
    if (message.kind === 'scope') this.scope = message.scope;
    this.refresh();
  }

  private async reveal({ line, character }: Position): Promise<void> {
    if (!this.editor) return;
    const selection = new vscode.Range(line, character, line, character);
    const viewColumn = this.editor.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(this.editor.document.uri, { viewColumn, selection });
  }

  private refresh(): void {
    this.pending?.dispose();
    const source = new vscode.CancellationTokenSource();
    const timer = setTimeout(() => void this.draw(source.token, false), PAUSE);
    this.pending = new vscode.Disposable(() => {
      clearTimeout(timer);
      source.cancel();
      source.dispose();
    });
  }

  private async draw(token: vscode.CancellationToken, waitForSolutions: boolean): Promise<void> {
    // A hidden webview is destroyed, and says `ready` when it is back.
    if (!this.panel?.visible || !this.editor) return;
    const { editor, scope, panel } = this;
    const answer = await this.ask(editor, waitForSolutions, token);
    if (answer === undefined || token.isCancellationRequested) return;
    await panel.webview.postMessage({ uri: editor.document.uri.toString(), scope, answer } satisfies ToWebview);
    if (answer.solving && !waitForSolutions) await this.draw(token, true);
  }

  /** Nothing if an edit has overtaken the request: that edit asks again. */
  private async ask(
    { document, selection }: vscode.TextEditor,
    waitForSolutions: boolean,
    token: vscode.CancellationToken,
  ): Promise<GraphAnswer | undefined> {
    const client = await this.server.client();
    if (!client) return { reason: 'the server is not running' };
    const parameters = {
      textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
      position: client.code2ProtocolConverter.asPosition(selection.active),
      scope: this.scope,
      waitForSolutions,
    };
    try {
      const answer = await client.sendRequest<GraphAnswer | null>('fes/graph', parameters, token);
      return answer ?? { reason: 'no equation system is open' };
    } catch (error) {
      if (error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified) return undefined;
      return { reason: error instanceof Error ? error.message : String(error) };
    }
  }
}
