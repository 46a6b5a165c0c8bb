import assert from 'node:assert/strict';
import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { ALTERNATING, CADP, COMPILED, eventually, GLOB, HES, retry, SYSTEM, writeFiles } from './support.js';
import { Workbench } from './workbench.js';

const server = process.env.FES_EXECUTABLE ?? assert.fail('run this through tests/run');
const LABEL = '<img src=x> & co';

/** Three rings of forty variables, each ring leading into the next. */
function rings() {
  const equation = (_, n) =>
    `nu X${n} = X${n - (n % 40) + ((n + 1) % 40)}${n % 40 === 0 && n < 80 ? ` && X${n + 40}` : ''}\n`;
  return Array.from({ length: 120 }, equation).join('');
}

describe('VS Code with the server inside the extension', () => {
  const code = new Workbench();
  const names = () => code.panel.locator('.node .name').allTextContents();
  const node = (name) => code.panel.locator('.node', { has: code.panel.locator('.name', { hasText: name }) });
  const fadedSigns = () => code.editor.locator('.squiggly-inline-unnecessary').allTextContents();
  const transform = () => code.panel.locator('#canvas').evaluate((canvas) => canvas.style.transform);

  before(() =>
    code.start({
      packaging: ['--server', server],
      settings: { 'workbench.colorTheme': 'Default Light Modern' },
      files: {
        'system.txt': SYSTEM,
        'notes.txt': 'Remember;\npbes nu X = X;\n',
        'real.txt': '% pbes\npres mu X = val(1);\ninit X;\n',
        'glob.pbes': GLOB,
        'dice.pres': 'pres mu X = val(1);\ninit X;\n',
        'alternating.fes': ALTERNATING,
        'counter.pbes': 'pbes nu X(b: Bool, n: Nat) = X(!b, n + 1) && val(b);\ninit X(true, 0);\n',
        'rings.fes': rings(),
        'endless.pbes': 'pbes mu X(n: Nat) = val(#{n} == 2) || X(n + 1);\ninit X(0);\n',
        'compiled.pbes': COMPILED,
        'labels.pg': `0 2 0 0 "${LABEL}";\n`,
        'query.hes': HES,
        'blocks.bes': CADP,
        'other.gm': '0 1 0 0;\n',
        'rules.pbes': `map c: Nat;\neqn c = 1;\n    c = 2;\n${'% a long section\n'.repeat(3000)}c = c;\npbes nu X = val(c == 1) && X;\ninit X;\n`,
        'long.fes': `nu X = Y\n${`% ${'-'.repeat(998)}\n`.repeat(5000)}nu Y = X && Free\n`,
      },
    }),
  );
  after(() => code.stop());

  it('recognises files by name, and .txt files by content', async () => {
    for (const [name, language] of [
      ['real.txt', 'mCRL2 PRES'],
      ['other.gm', 'Parity Game'],
      ['dice.pres', 'mCRL2 PRES'],
      ['notes.txt', 'Plain Text'],
      ['system.txt', 'mCRL2 PBES'],
    ]) {
      await code.open(name);
      await eventually(() => code.status('mode'), language);
    }
  });

  it('fades an irrelevant sign, and counts alternations in a lens', async () => {
    await eventually(fadedSigns, ['nu']);
    await eventually(() => code.editor.locator('.codelens-decoration').innerText(), /3.equations,.2.alternations/);
  });

  it('draws the graph with solutions', async () => {
    await code.command('FES: Show Dependency Graph');
    await eventually(names, ['ν X', 'μ Y', 'ν Z']);
    await eventually(() => code.panel.locator('.detail').allTextContents(), ['true', 'true', 'true']);
    assert.deepEqual(await code.panel.locator('.node.irrelevant .name').allTextContents(), ['ν Z']);
  });

  it('follows an edit in the hints and in the graph', async () => {
    await code.goTo(3, 17);
    await code.page.keyboard.type(' && Z');
    await eventually(fadedSigns, []);
    await code.panel.locator('.edge[data-from="2"][data-to="2"]').waitFor({ state: 'attached' });
    assert.equal(await code.panel.locator('.node.irrelevant').count(), 0);
  });

  it('goes to an equation on a click, and shows the loop that forbids an action there', async () => {
    await node('Y').click();
    await eventually(() => code.status('selection'), 'Ln 2, Col 9');
    await eventually(() => code.panel.locator('.current .name').allTextContents(), ['μ Y']);
    await code.panel.getByRole('button', { name: 'Unfold X in Y' }).click();
    const ends = (edges) => edges.map(({ dataset }) => `${dataset.from}>${dataset.to}`);
    await eventually(() => code.panel.locator('.edge.forbidding').evaluateAll(ends), ['0>1', '1>0']);
  });

  it('pans, zooms and fits', async () => {
    const place = () => node('Z').locator('.name').boundingBox();
    const [fitted, start] = [await transform(), await place()];
    await code.page.mouse.move(start.x + 20, start.y + 10);
    await code.page.mouse.down();
    await code.page.mouse.move(start.x + 70, start.y + 10, { steps: 5 });
    await code.page.mouse.up();
    await eventually(async () => Math.round((await place()).x - start.x), 50);
    await code.page.mouse.wheel(0, -200);
    await retry(async () => assert.ok((await place()).width > 1.2 * start.width));
    await code.panel.getByRole('button', { name: 'Fit' }).click();
    await eventually(transform, fitted);
    assert.deepEqual(await code.panel.locator('.current .name').allTextContents(), ['μ Y'], 'a drag is no click');
  });

  it('applies an action', async () => {
    await code.open('system.txt');
    await code.goTo(1, 13);
    await code.apply('Unfold Y');
    await eventually(() => code.text(), /^pbes nu X = \(X \|\| Y\) && Z;/);
    await code.panel.locator('.edge[data-from="0"][data-to="0"]').waitFor({ state: 'attached' });
  });

  it('follows the theme', async () => {
    const fill = () =>
      node('X')
        .locator('rect')
        .evaluate((rect) => getComputedStyle(rect).fill);
    const brightness = async () => Number(/[\d.]+/.exec(await fill())[0]);
    assert.ok((await brightness()) > 0.7, await fill());
    await code.command('Preferences: Toggle between Light/Dark Themes');
    await retry(async () => assert.ok((await brightness()) < 0.3, await fill()));
  });

  it('writes a certificate', async () => {
    await code.open('alternating.fes');
    await code.command('FES: Write a Certificate for Minimise');
    const message = await code.notification('certificate for minimising').innerText();
    const file = /is in (.*\.v)/.exec(message)[1];
    assert.match(readFileSync(file, 'utf8'), /Flip "Y"/);
    rmSync(file);
  });

  it('minimises, and draws the result', async () => {
    await code.open('alternating.fes');
    await code.command('FES: Minimise Alternations');
    await eventually(() => code.text(), ALTERNATING.replace('ν', 'μ'));
    await eventually(names, ['μ X', 'μ Y', 'μ Z']);
  });

  it("serves MuVal's text", async () => {
    await code.open('query.hes');
    await eventually(() => code.status('mode'), 'MuVal HES');
    await eventually(fadedSigns, ['=mu']);
    await eventually(names, ['ν X', 'μ Y']);
    await code.goTo(2, 22);
    await code.apply('Unfold Y');
    await eventually(() => code.text(), /=nu X \(1 - n\);/);
  });

  it('removes a parameter, and starts a rename on what it extracts', async () => {
    await code.open('counter.pbes');
    await code.goTo(1, 20);
    await code.apply('Remove the parameter n');
    await eventually(() => code.text(), /^pbes nu X\(b: Bool\) = X\(!b\) && val\(b\);/);
    await code.goTo(1, 31);
    await code.page.keyboard.press('Shift+End');
    await eventually(() => code.status('selection'), /7 selected/);
    await code.apply('Extract the equation X1', undefined, { keepsSelection: true });
    await eventually(() => code.page.locator('.rename-box input').inputValue(), 'X1');
    await code.page.locator('.rename-box input').fill('Holds');
    await code.page.keyboard.press('Enter');
    await eventually(() => code.text(), /&& Holds\(b\);\s+nu Holds\(b: Bool\) = val\(b\);/);
  });

  it("tells CADP's text from mCRL2's, and flips a block", async () => {
    await code.open('blocks.bes');
    await eventually(() => code.status('mode'), 'CADP BES');
    await eventually(fadedSigns, ['mu']);
    await code.goTo(1, 8);
    await code.apply('Flip the sign of block B0');
    await eventually(names, ['ν X0_0', 'ν X1_0']);
  });

  it('says what an answer rests on, without cutting that off', async () => {
    await code.open('glob.pbes');
    await code.command('FES: Solve');
    const message = code.notification('`glob` value `n = 0`').locator('.notification-list-item-message');
    await eventually(() => message.evaluate((text) => text.scrollWidth <= text.clientWidth), true);
  });

  it('asks for the diagnostics again when a large section has contradictory rules', async () => {
    await code.open('rules.pbes');
    await code.editor.locator('.squiggly-warning').first().waitFor();
  });

  it('cancels solving', async () => {
    await code.open('endless.pbes');
    await code.lens('Solve').click();
    await code
      .notification(/Solving: \d+ states/)
      .getByRole('button', { name: 'Cancel' })
      .click();
    await code.notification('cancelled').waitFor();
  });

  it('opens a large system collapsed, and a component on a click', async () => {
    await code.open('rings.fes');
    await eventually(names, ['ν X0', 'ν X40', 'ν X80']);
    await node('X40').click();
    await eventually(() => code.panel.locator('#caption').innerText(), '16 of 120 variables, around X40');
  });

  it("keeps a game's label text, under a policy that refuses nothing of the panel's own", async () => {
    await code.open('labels.pg');
    await eventually(names, [`ν 0 "${LABEL}"`]);
    assert.deepEqual(code.violations, []);
    await code.panel.locator('body').evaluate((body) => body.setAttribute('style', 'color: red'));
    await eventually(() => code.violations.length, 1);
  });

  it('colours the end of a file of megabytes', async () => {
    // The grammar colours Y as a predicate variable, but only the server knows that X is one.
    const colour = (name) =>
      code.editor
        .locator('.view-line', { hasText: 'Free' })
        .getByText(name)
        .evaluate((span) => getComputedStyle(span).color);
    await code.open('long.fes');
    await code.goTo(5002, 1);
    await retry(async () => {
      assert.equal(await colour('X'), await colour('Y'));
      assert.notEqual(await colour('X'), await colour('&&'));
    });
  });

  const tabsOf = (name) => code.page.locator(`.tab[data-resource-name="${name}"]`);
  const inWorkspace = (name) => readFileSync(path.join(code.workspace, name));

  it('shows a compiled file as its text on a click, with hints, hover, graph and solution', async () => {
    await code.open('system.txt');
    await code.page.locator('.explorer-folders-view').getByText('compiled.pbes', { exact: true }).click();
    await eventually(() => code.text(), /^pbes nu Y\(credit_Machine: Nat\) =\n/);
    await eventually(() => tabsOf('compiled.pbes').count(), 1);
    await eventually(fadedSigns, ['nu']);
    await eventually(names, ['ν Y', 'μ Z', 'ν X0', 'μ Y0']);
    await code.goTo(13, 9);
    await code.command('Show or Focus Hover');
    await code.editor.locator('.monaco-hover', { hasText: 'irrelevant' }).waitFor();
    await code.command('FES: Solve');
    await code.notification('compiled.pbes: The solution is true.').waitFor();
    await code.page.locator('.monaco-list-row', { hasText: 'line 3:11' }).click();
    await eventually(() => code.status('selection'), /^Ln 3, /);
  });

  it('changes neither a compiled file nor its text', async () => {
    await code.open('compiled.pbes');
    await eventually(() => code.text(), /^pbes nu Y/);
    await eventually(() => tabsOf('compiled.pbes').count(), 1);
    await code.goTo(1, 1);
    await code.page.keyboard.type('x');
    await code.page.locator('.monaco-editor-overlaymessage', { hasText: 'read-only' }).waitFor();
    await code.page.keyboard.press('Control+S');
    await code.command('FES: Minimise Alternations');
    await code.notification('read-only').waitFor();
    assert.match(await code.text(), /^pbes nu Y.*nu X0/s);
    assert.deepEqual(inWorkspace('compiled.pbes'), COMPILED);
  });

  it('follows a compiled file that is generated again', async () => {
    writeFiles(code.workspace, { 'compiled.pbes': COMPILED.subarray(0, 100) });
    await eventually(() => code.text(), /^% .*cut short/);
    rmSync(path.join(code.workspace, 'compiled.pbes'));
    await tabsOf('compiled.pbes').locator('.strikethrough').waitFor();
    writeFiles(code.workspace, { 'compiled.pbes': COMPILED });
    await eventually(fadedSigns, ['nu']);
  });

  it('saves an editable copy on a click, and overwrites no earlier one', async () => {
    writeFiles(code.workspace, { 'compiled.pbes.txt': SYSTEM });
    await code.lens(/Editable.Copy/).click();
    await tabsOf('compiled.2.pbes.txt').waitFor();
    await code.command('FES: Minimise Alternations');
    await eventually(() => code.text(), /mu X0/);
    assert.match(inWorkspace('compiled.2.pbes.txt').toString(), /^pbes nu Y.*init Y\(0\);\n$/s);
    assert.equal(inWorkspace('compiled.pbes.txt').toString(), SYSTEM);
  });
});

describe('VS Code with a server inside that does not start', () => {
  const code = new Workbench();
  const onPath = path.join(code.workspace, '../bin');
  const starts = () => readFileSync(path.join(onPath, 'starts'), 'utf8').trim().split('\n').map(Number);
  const solved = async () => {
    await code.notification('alternating.fes: The solution is false.').waitFor();
    await code.command('Notifications: Clear All Notifications');
    await code.notification('The solution').waitFor({ state: 'hidden' });
  };

  before(async () => {
    const script = `#!/bin/sh\necho $$ >> "${onPath}/starts"\nFES_LOG=info exec "${server}" "$@" 2>> "${onPath}/log"\n`;
    writeFiles(onPath, { fes: script, broken: '#!/no/such/loader\n' });
    chmodSync(path.join(onPath, 'fes'), 0o755);
    const packaging = ['--server', path.join(onPath, 'broken')];
    await code.start({ packaging, files: { 'alternating.fes': ALTERNATING }, searchPath: onPath });
    await code.open('alternating.fes');
    await eventually(() => code.status('mode'), /^(?!Plain Text)/);
  });
  after(() => code.stop());

  it('takes the one on the PATH', async () => {
    await code.command('FES: Solve');
    await solved();
    assert.equal(starts().length, 1);
  });

  it('solves right after a restart', async () => {
    await code.command('FES: Minimise Alternations');
    await eventually(() => code.text(), ALTERNATING.replace('ν', 'μ'));
    await code.command('FES: Restart Server');
    await code.command('FES: Solve');
    await code.notification('The solution').waitFor();
    assert.equal(await code.notification(/failed|closed|erroring/).count(), 0);
    await solved();
  });

  it('solves when a restart overtakes the command', async () => {
    const frozen = starts().at(-1);
    process.kill(frozen, 'SIGSTOP');
    await code.command('FES: Solve');
    await code.notification('Solving').waitFor();
    await code.command('FES: Restart Server');
    await solved();
    await retry(() => assert.throws(() => process.kill(frozen, 0)));
  });

  it('solves right after a crash', async () => {
    const count = starts().length;
    process.kill(starts().at(-1), 'SIGKILL');
    await eventually(() => starts().length, count + 1);
    await code.command('FES: Solve');
    await solved();
  });

  it('solves and opens the graph by source actions', async () => {
    await code.open('alternating.fes');
    await code.apply('Solve alternating.fes', 'Source Action...');
    await solved();
    await code.apply('Show the graph', 'Source Action...');
    await code.panel.locator('.node').first().waitFor();
  });

  it('asks for semantic tokens by range only', async () => {
    const log = () => readFileSync(path.join(onPath, 'log'), 'utf8');
    await eventually(log, /semanticTokens\/range/);
    assert.doesNotMatch(log(), /semanticTokens\/full/);
  });
});

describe('VS Code without the server inside', () => {
  const code = new Workbench();
  const lens = () => code.editor.locator('.codelens-decoration');
  const onPath = path.join(code.workspace, '../bin');
  const planted = path.join(code.workspace, 'fes');

  before(async () => {
    const files = {
      'system.pbes': SYSTEM,
      fes: '#!/bin/sh\n: > "$0.ran"\n',
      '.vscode/settings.json': JSON.stringify({ 'fes.server.path': planted, 'fes.server.z3': planted }),
      'algebra.pbes': 'pbes nu X = forall n: Nat. val(n < n + 1);\ninit X;\n',
    };
    await code.start({ packaging: ['--no-server'], files, searchPath: `.:${onPath}` });
    chmodSync(planted, 0o755);
  });
  after(() => code.stop());

  it("says how to install the server, and ignores the workspace's choice", async () => {
    await code.open('system.pbes');
    await code.notification('cargo install').waitFor();
    assert.equal(existsSync(`${planted}.ran`), false);
  });

  it('finds the server on the PATH', async () => {
    writeFiles(onPath, { fes: `#!/bin/sh\nexec "${server}" "$@"\n` });
    chmodSync(path.join(onPath, 'fes'), 0o755);
    await code.notification('cargo install').getByRole('button', { name: 'Try Again' }).click();
    await lens().waitFor();
  });

  it("follows the user's setting", async () => {
    const choose = (file) =>
      writeFiles(code.workspace, { '../data/Machine/settings.json': JSON.stringify({ 'fes.server.path': file }) });
    choose('./fes');
    await code.notification('names no executable').waitFor();
    await lens().waitFor({ state: 'hidden' });
    choose(server);
    await lens().waitFor();
    assert.equal(existsSync(`${planted}.ran`), false);
  });

  it("takes Z3 from the user's setting, and not from the workspace's", async () => {
    await code.open('algebra.pbes');
    await code.command('FES: Solve');
    await code.notification('pip install z3-solver').waitFor();
    const z3 = path.join(onPath, 'own-z3');
    writeFiles(onPath, { 'own-z3': '#!/bin/sh\n: > "$0.ran"\n' });
    chmodSync(z3, 0o755);
    const settings = { 'fes.server.path': server, 'fes.server.z3': z3 };
    writeFiles(code.workspace, { '../data/Machine/settings.json': JSON.stringify(settings) });
    // The server starts anew, and looks for the solutions of its hints.
    await eventually(() => existsSync(`${z3}.ran`), true);
    assert.equal(existsSync(`${planted}.ran`), false);
  });
});
