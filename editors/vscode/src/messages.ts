import * as vscode from 'vscode';
import { MessageType, type ShowMessageParams } from 'vscode-languageclient/node';

/** About as many characters as fit the one line of a notification. */
const LINE = 50;

/** Shows all of a server's message, whose end may say what an answer rests on. */
export function showMessage({ type, message }: ShowMessageParams): void {
  // VS Code cuts a notification off at one line, unless it has a button.
  const buttons = message.length > LINE ? ['OK'] : [];
  if (type === MessageType.Error) void vscode.window.showErrorMessage(message, ...buttons);
  else if (type === MessageType.Warning) void vscode.window.showWarningMessage(message, ...buttons);
  else void vscode.window.showInformationMessage(message, ...buttons);
}
