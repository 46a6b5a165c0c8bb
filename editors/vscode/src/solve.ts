import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import {
  ExecuteCommandRequest,
  type LanguageClient,
  WorkDoneProgress,
  WorkDoneProgressCancelNotification,
} from 'vscode-languageclient/node';

/** Solves under a notification with a Cancel button, which the client's own progress lacks. */
export async function solveWithProgress(client: LanguageClient, args: unknown[]): Promise<unknown> {
  const options = { location: vscode.ProgressLocation.Notification, title: 'Solving', cancellable: true };
  return vscode.window.withProgress(options, async (progress, cancellation): Promise<unknown> => {
    const token = randomUUID();
    const listeners = vscode.Disposable.from(
      client.onProgress(WorkDoneProgress.type, token, ({ message }) => progress.report({ message })),
      cancellation.onCancellationRequested(() =>
        client.sendNotification(WorkDoneProgressCancelNotification.type, { token }),
      ),
    );
    try {
      const parameters = { command: 'fes.solve', arguments: args, workDoneToken: token };
      return await client.sendRequest(ExecuteCommandRequest.type, parameters);
    } finally {
      listeners.dispose();
    }
  });
}
