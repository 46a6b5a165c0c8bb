import * as vscode from 'vscode';
import { LanguageClient, State } from 'vscode-languageclient/node';
import { findExecutable } from './executable';
import { solveWithProgress } from './solve';

const DOCUMENTS = ['fes', 'pbes', 'pres', 'pgsolver'].flatMap((language) =>
  ['file', 'untitled'].map((scheme) => ({ language, scheme })),
);

export function isSystem(document: vscode.TextDocument): boolean {
  return vscode.languages.match(DOCUMENTS, document) > 0;
}

/** The language server, which starts when it is first needed. */
export class Server {
  private readonly started = new vscode.EventEmitter<void>();
  readonly onDidStart = this.started.event;
  private running?: Promise<LanguageClient | undefined>;
  private log?: vscode.OutputChannel;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.started, { dispose: () => this.log?.dispose() });
  }

  /** Nothing if the server cannot start; the user has then been told why. */
  client(): Promise<LanguageClient | undefined> {
    return (this.running ??= this.start());
  }

  async restart(): Promise<void> {
    await (this.running = this.stop().then(() => this.start()));
  }

  async stop(): Promise<void> {
    const client = await this.running;
    // A server that has crashed or hangs cannot stop politely, and is killed.
    await client?.dispose().catch(() => undefined);
  }

  private async start(): Promise<LanguageClient | undefined> {
    const setting = vscode.workspace.getConfiguration('fes').get('server.path', '').trim();
    const command = findExecutable(setting, this.context.extensionPath);
    if (command === undefined) {
      void explainMissingServer(setting);
      return undefined;
    }
    const client: LanguageClient = new LanguageClient(
      'fes',
      'Fixpoint Equation Systems',
      { command, args: ['lsp'] },
      {
        documentSelector: DOCUMENTS,
        outputChannel: (this.log ??= vscode.window.createOutputChannel('Fixpoint Equation Systems')),
        initializationOptions: () => ({ fes: vscode.workspace.getConfiguration().get<unknown>('fes') }),
        middleware: {
          executeCommand: (name, args, next): unknown =>
            name === 'fes.solve' ? solveWithProgress(client, args) : next(name, args),
        },
      },
    );
    client.onDidChangeState(({ newState }) => newState === State.Running && this.started.fire());
    // The client shows the reason for a failure itself.
    return client.start().then(
      () => client,
      () => undefined,
    );
  }
}

async function explainMissingServer(setting: string): Promise<void> {
  const message =
    setting === ''
      ? 'The fes server is not on the PATH. Install it by running "cargo install --locked --path server/fes" in its repository, or name it in the setting fes.server.path.'
      : 'The setting fes.server.path names no executable. Give an absolute path, or clear the setting.';
  const choice = await vscode.window.showErrorMessage(message, 'Open Setting', 'Try Again');
  if (choice === 'Open Setting') {
    await vscode.commands.executeCommand('workbench.action.openSettings', 'fes.server.path');
  } else if (choice === 'Try Again') {
    await vscode.commands.executeCommand('fes.restartServer');
  }
}
