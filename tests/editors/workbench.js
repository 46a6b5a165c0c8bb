// A real VS Code (code-server) in a real browser, with an extension installed from its .vsix.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { eventually, PATIENCE, repository, retry, temporaryFolder, writeFiles } from './support.js';

const CODE_SERVER = path.join(repository, 'target/editors/code-server/node_modules/code-server/out/node/entry.js');
const QUIET_SETTINGS = {
  'chat.commandCenter.enabled': false,
  'editor.minimap.enabled': false,
  'editor.quickSuggestions': { other: 'off' },
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'workbench.editor.languageDetection': false,
  'workbench.startupEditor': 'none',
};

export class Workbench {
  #home = temporaryFolder();
  #server;
  #browser;
  page;
  /** What the browser has refused under a content security policy of a webview. */
  violations = [];
  workspace = path.join(this.#home, 'workspace');

  /** `packaging` are options for package.mjs, and `searchPath` is the PATH of the extension. */
  async start({ packaging, files, settings, searchPath = '/usr/bin:/bin', view }) {
    const vsix = path.join(this.#home, 'fes.vsix');
    execFileSync(process.execPath, [path.join(repository, 'editors/vscode/package.mjs'), '--out', vsix, ...packaging]);
    writeFiles(this.workspace, files);
    writeFiles(this.#home, { 'data/User/settings.json': JSON.stringify({ ...QUIET_SETTINGS, ...settings }) });
    // Without VSCODE_CLI, a login shell would supply the PATH.
    const env = { HOME: this.#home, PATH: searchPath, VSCODE_CLI: '1', EXTENSIONS_GALLERY: '{}' };
    const common = [CODE_SERVER, '--user-data-dir', path.join(this.#home, 'data')];
    execFileSync(process.execPath, [...common, '--install-extension', vsix], { env });
    const serving = '--auth none --bind-addr 127.0.0.1:0 --disable-telemetry --disable-update-check --disable-proxy';
    this.#server = spawn(process.execPath, [...common, ...serving.split(' '), '--disable-workspace-trust'], {
      env,
      detached: true,
    });
    // It has a process group of its own, so Ctrl+C would miss it.
    process.once('exit', () => this.#killServer());
    let log = '';
    for (const stream of [this.#server.stdout, this.#server.stderr]) stream.on('data', (chunk) => (log += chunk));
    const address = /http:\/\/127\.0\.0\.1:\d+/;
    await eventually(() => log, address);
    await this.#browse(`${address.exec(log)[0]}/?folder=${encodeURIComponent(this.workspace)}`, view);
  }

  async #browse(address, view) {
    const executable = process.env.CHROMIUM ?? 'chromium';
    this.#browser = await chromium.launch({
      executablePath: execFileSync('sh', ['-c', 'command -v "$0"', executable], { encoding: 'utf8' }).trim(),
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
      timeout: PATIENCE,
    });
    this.page = await this.#browser.newPage({ viewport: { width: 1400, height: 850 }, ...view });
    this.page.setDefaultTimeout(PATIENCE);
    this.page.on('console', (message) => {
      if (/Content Security Policy.*(nonce-|'none')/s.test(message.text())) this.violations.push(message.text());
    });
    await this.page.goto(address);
    await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
  }

  /** Tells whether it was running. */
  #killServer() {
    const isRunning = this.#server?.exitCode === null && this.#server.signalCode === null;
    return isRunning && process.kill(-this.#server.pid, 'SIGKILL');
  }

  async stop() {
    await this.#browser?.close();
    if (this.#killServer()) await once(this.#server, 'exit');
    rmSync(this.#home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Opens a file in the first editor group. */
  async open(name) {
    await this.page
      .locator('.editor-group-container')
      .first()
      .click({ position: { x: 8, y: 8 } });
    await this.page.locator('.explorer-folders-view').getByText(name, { exact: true }).dblclick();
    await this.page.locator(`.tab.active[data-resource-name="${name}"]`).waitFor();
  }

  /** Types in the quick input, and takes the row that shows `label`. */
  async #pick(input, label) {
    await retry(async () => {
      // An open palette keeps the commands that applied when it opened.
      if (await this.page.locator('.quick-input-widget').isVisible()) await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(input, { timeout: 5000 });
      await this.page
        .locator('.quick-input-list .monaco-list-row', { hasText: label })
        .first()
        .click({ timeout: 5000 });
    });
  }

  command(title) {
    return this.#pick(`>${title}`, title);
  }

  async goTo(line, column) {
    await this.#pick(`:${line}:${column}`, `line ${line}`);
    await eventually(() => this.status('selection'), `Ln ${line}, Col ${column}`);
  }

  async status(item) {
    return (await this.page.locator(`[id="status.editor.${item}"]`).innerText()).trim();
  }

  get editor() {
    return this.page.locator('.editor-group-container').first().locator('.editor-instance .monaco-editor');
  }

  /** Only a link: for a moment VS Code may show a lens from its cache, as text that takes no click. */
  lens(title) {
    return this.editor.locator('.codelens-decoration a', { hasText: title });
  }

  /** The visible text, without inlay hints. */
  text() {
    return this.editor.locator('.view-line').evaluateAll((lines) =>
      lines
        .sort((upper, lower) => upper.offsetTop - lower.offsetTop)
        .map((line) => [...line.querySelectorAll('span > span:not([class*="dyn-rule"])')])
        .map((spans) => spans.map((span) => span.textContent).join(''))
        .join('\n')
        .replaceAll('\u00a0', ' '),
    );
  }

  /** Takes an action from the light bulb's menu, or from the one that a command opens. */
  async apply(title, menu, { keepsSelection = false } = {}) {
    await retry(async () => {
      // Escape closes a menu that is open, and otherwise ends the selection.
      if (!keepsSelection || (await this.page.locator('.action-widget').isVisible()))
        await this.page.keyboard.press('Escape');
      await (menu ? this.command(menu) : this.page.keyboard.press('Control+.'));
      const row = this.page.locator('.action-widget .monaco-list-row', { hasText: title }).first();
      await row.waitFor({ timeout: 5000 });
      await retry(async () => {
        if (!(await row.getAttribute('class')).includes('focused')) await this.page.keyboard.press('ArrowDown');
        assert.match(await row.getAttribute('class'), /focused/);
      });
    });
    await this.page.keyboard.press('Enter');
  }

  notification(text) {
    return this.page.locator('.notification-toast', { hasText: text }).first();
  }

  get panel() {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }
}
