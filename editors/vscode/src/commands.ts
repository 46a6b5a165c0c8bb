import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import * as vscode from 'vscode';
import {
  type ExecuteCommandParams,
  ExecuteCommandRequest,
  type LanguageClient,
  State,
  WorkDoneProgress,
  WorkDoneProgressCancelNotification,
} from 'vscode-languageclient/node';

/** Milliseconds of solving before progress is shown. VS Code hides a notification that follows three others at once. */
const QUIET_TIME = 1000;

/** Runs a workspace command on this client's server. */
export function runCommand(client: LanguageClient, command: string, args: unknown[]): Promise<unknown> {
  const parameters = { command, arguments: args };
  return command === 'fes.solve' ? solveWithProgress(client, parameters) : request(client, parameters);
}

/** Fails when the client stops. If its server is slow to stop, the client itself leaves a request open for ever. */
function request(client: LanguageClient, parameters: ExecuteCommandParams): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const listener = client.onDidChangeState(
      ({ newState }) => newState === State.Stopped && reject(new Error('The fes server has stopped.')),
    );
    void client
      .sendRequest(ExecuteCommandRequest.type, parameters)
      .then(resolve, reject)
      .finally(() => void listener.dispose());
  });
}

/** Solves under a notification with a Cancel button, which the client's own progress lacks. */
async function solveWithProgress(client: LanguageClient, parameters: ExecuteCommandParams): Promise<unknown> {
  const token = randomUUID();
  const answer = request(client, { ...parameters, workDoneToken: token });
  const isQuick = await Promise.race([answer.then(() => true), setTimeout(QUIET_TIME, false)]);
  if (isQuick) return answer;
  const options = { location: vscode.ProgressLocation.Notification, title: 'Solving', cancellable: true };
  return vscode.window.withProgress(options, async (progress, cancellation): Promise<unknown> => {
    const listeners = vscode.Disposable.from(
      client.onProgress(WorkDoneProgress.type, token, ({ message }) => progress.report({ message })),
      cancellation.onCancellationRequested(() =>
        client.sendNotification(WorkDoneProgressCancelNotification.type, { token }),
      ),
    );
    try {
      return await answer;
    } finally {
      listeners.dispose();
    }
  });
}
