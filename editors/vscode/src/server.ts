import { type ChildProcess, spawn } from 'node:child_process';
import * as vscode from 'vscode';
import { LanguageClient, ShowMessageNotification, State, type StaticFeature } from 'vscode-languageclient/node';
import { runCommand } from './commands';
import { refusesEdits } from './compiled';
import { COMPILED_SCHEME } from './compiledText';
import { type Executable, findExecutable, withHomeFolder } from './executable';
import { EXPLANATION, ExplanationView, TAKES_EXPLANATIONS } from './explanation';
import { showMessage } from './messages';
import { RenameStarter, STARTS_RENAMES } from './rename';

const DOCUMENTS = ['fes', 'pbes', 'pres', 'pgsolver', 'hes', 'cadp'].flatMap((language) =>
  ['file', 'untitled', COMPILED_SCHEME].map((scheme) => ({ language, scheme })),
);

export function isSystem(document: vscode.TextDocument): boolean {
  return vscode.languages.match(DOCUMENTS, document) > 0;
}

/** After one full request VS Code makes no range requests, and a large file is too large for a full one. */
const TOKENS_BY_RANGE: StaticFeature = {
  fillClientCapabilities({ textDocument }) {
    if (textDocument?.semanticTokens) textDocument.semanticTokens.requests = { range: true };
  },
  initialize() {},
  getState: () => ({ kind: 'static' }),
  clear() {},
};

/** Requests fail while a client stops. Notifications of that would crowd out the answer to the next command. */
class Client extends LanguageClient {
  private isDisposed = false;

  override dispose(timeout?: number): Promise<void> {
    this.isDisposed = true;
    return super.dispose(timeout);
  }

  override error(message: string, data?: unknown, showNotification?: boolean | 'force'): void {
    super.error(message, data, this.isDisposed ? false : showNotification);
  }
}

/** The language server, which starts when it is first needed. */
export class Server {
  private readonly started = new vscode.EventEmitter<void>();
  readonly onDidStart = this.started.event;
  private readonly explanation = new ExplanationView();
  private readonly renames = new RenameStarter();
  private running?: Promise<LanguageClient | undefined>;
  private process?: ChildProcess;
  private log?: vscode.OutputChannel;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.started, this.explanation, this.renames, { dispose: () => this.log?.dispose() });
  }

  /** Waits for a start or a restart. Nothing if the server cannot start; the user has then been told why. */
  async client(): Promise<LanguageClient | undefined> {
    const running = (this.running ??= this.start());
    const client = await running;
    return running === this.running ? client : this.client();
  }

  /** Runs a workspace command, and runs it again if a restart takes its server away. */
  async execute(command: string, args: unknown[]): Promise<unknown> {
    if (command === 'fes.minimise' && refusesEdits(args[0])) return undefined;
    let client = await this.client();
    // After several crashes the client gives up.
    if (client?.state === State.Stopped) client = await this.restart().then(() => this.client());
    if (!client) return undefined;
    const running = this.running;
    try {
      return await runCommand(client, command, args);
    } catch (error) {
      if (running === this.running) throw error;
      return this.execute(command, args);
    }
  }

  async restart(): Promise<void> {
    await (this.running = this.stop().then(() => this.start()));
  }

  async stop(): Promise<void> {
    const client = await this.running;
    await client?.dispose().catch(() => undefined);
    // The client would kill a server that hangs with a script, which is not in the bundle.
    this.process?.kill('SIGKILL');
  }

  executable(): Promise<Executable> {
    const setting = vscode.workspace.getConfiguration('fes').get('server.path', '').trim();
    return findExecutable(setting, this.context.extensionPath);
  }

  private launch(command: string): ChildProcess {
    const z3 = vscode.workspace.getConfiguration('fes').get('server.z3', '').trim();
    const env = z3 === '' ? process.env : { ...process.env, FES_Z3: withHomeFolder(z3) };
    const server = spawn(command, ['lsp'], { env, windowsHide: true });
    return server.on('error', (error) => this.log?.appendLine(error.message));
  }

  private async start(): Promise<LanguageClient | undefined> {
    const found = await this.executable();
    if ('problem' in found) {
      void explainMissingServer(found.problem);
      return undefined;
    }
    const client = new Client(
      'fes',
      'Fixpoint Equation Systems',
      () => Promise.resolve((this.process = this.launch(found.command))),
      {
        documentSelector: DOCUMENTS,
        outputChannel: (this.log ??= vscode.window.createOutputChannel('Fixpoint Equation Systems')),
        initializationOptions: () => ({ fes: vscode.workspace.getConfiguration().get<unknown>('fes') }),
        middleware: {
          executeCommand: (command, args) => this.execute(command, args),
          provideCodeActions: async (document, range, context, token, next) =>
            (await next(document, range, context, token))?.map((action) =>
              this.renames.note(withEditorCommand(action)),
            ),
          resolveCodeAction: async (action, token, next) => this.renames.note((await next(action, token)) ?? action),
        },
      },
    );
    client.onNotification(ShowMessageNotification.type, showMessage);
    client.onNotification(EXPLANATION, (explanation) => void this.explanation.show(explanation));
    client.registerFeature(TOKENS_BY_RANGE);
    client.registerFeature(TAKES_EXPLANATIONS);
    client.registerFeature(STARTS_RENAMES);
    client.onDidChangeState(({ newState }) => newState === State.Running && this.started.fire());
    // The client shows the reason for a failure itself.
    return client.start().then(
      () => client,
      () => undefined,
    );
  }
}

/** The extension's own commands for those of the source actions. The panel is better than the server's file. */
const EDITOR_COMMANDS = new Map([
  ['fes.graph', 'fes.showGraph'],
  ['fes.solve', 'fes.solveDocument'],
]);

/**
 * VS Code forgets the arguments in an open menu when it asks for actions again, so these commands have none.
 * They act on the active editor, which is the one with the menu.
 */
function withEditorCommand<T extends vscode.Command | vscode.CodeAction>(action: T): T {
  if (action instanceof vscode.CodeAction) {
    const command = EDITOR_COMMANDS.get(action.command?.command ?? '');
    if (command) action.command = { title: action.title, command };
  }
  return action;
}

async function explainMissingServer(message: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(message, 'Open Setting', 'Try Again');
  if (choice === 'Open Setting') {
    await vscode.commands.executeCommand('workbench.action.openSettings', 'fes.server.path');
  } else if (choice === 'Try Again') {
    await vscode.commands.executeCommand('fes.restartServer');
  }
}
