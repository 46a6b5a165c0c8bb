import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** The fixed frame of the graph panel. None of the user's text is in it. */
export function graphPage(webview: vscode.Webview, files: vscode.Uri): string {
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(files, name)).toString();
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <link rel="stylesheet" nonce="${nonce}" href="${address('graph.css')}">
  <title>Dependency graph</title>
</head>
<body>
  <header>
    <span id="summary" role="status"></span>
    <nav>
      <select id="scope" aria-label="What to show">
        <option value="overview">Overview</option>
        <option value="components">Components</option>
        <option value="around">Around the cursor</option>
      </select>
      <button id="zoom-out" aria-label="Zoom out" title="Zoom out (-)">−</button>
      <button id="zoom-in" aria-label="Zoom in" title="Zoom in (+)">+</button>
      <button id="fit" title="Fit the graph in the panel (0)">Fit</button>
    </nav>
  </header>
  <p id="caption"></p>
  <main id="frame" tabindex="0" aria-label="Dependency graph"><div id="canvas"></div></main>
  <p id="key">
    <span><i class="mu"></i>least</span>
    <span><i class="nu"></i>greatest</span>
    <span><i class="irrelevant"></i>sign cannot matter</span>
    <span id="key-hidden" hidden>+n edges not shown</span>
  </p>
  <footer>
    <h2>Forbidden at the cursor</h2>
    <div id="forbidden"></div>
  </footer>
  <script nonce="${nonce}" src="${address('graph.js')}"></script>
</body>
</html>`;
}
