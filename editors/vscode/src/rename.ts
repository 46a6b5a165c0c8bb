import * as vscode from 'vscode';
import type { Position, StaticFeature } from 'vscode-languageclient/node';

const COMMAND = 'fes.startRename';

interface Place {
  uri: string;
  position: Position;
}

/** Asks the server to let a rename follow an action that makes up a name. */
export const STARTS_RENAMES: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { ...(capabilities.experimental as object | undefined), fesStartRename: true };
  },
  initialize() {},
  getState: () => ({ kind: 'static' }),
  clear() {},
};

/** VS Code forgets the arguments in an open menu when it asks for actions again, so the place is kept here. */
export class RenameStarter implements vscode.Disposable {
  private place?: Place;
  private readonly command = vscode.commands.registerCommand(COMMAND, () => this.start());

  /** Takes the place out of an action that has one. */
  note<T extends vscode.Command | vscode.CodeAction>(action: T): T {
    if (action instanceof vscode.CodeAction && action.command?.command === COMMAND && action.command.arguments) {
      this.place = action.command.arguments[0] as Place;
      action.command = { title: action.command.title, command: COMMAND };
    }
    return action;
  }

  dispose(): void {
    this.command.dispose();
  }

  private async start(): Promise<void> {
    if (!this.place) return;
    const { uri, position } = this.place;
    const place = [vscode.Uri.parse(uri), new vscode.Position(position.line, position.character)];
    await vscode.commands.executeCommand('editor.action.rename', place);
  }
}
