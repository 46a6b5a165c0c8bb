// Helix itself, in tmux, with the configuration that editors/helix/install writes.

import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, linkSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import {
  ALTERNATING,
  CADP,
  COMPILED,
  eventually,
  GLOB,
  HES,
  repository,
  SYSTEM,
  temporaryFolder,
  writeFiles,
} from './support.js';

const server = process.env.FES_EXECUTABLE ?? assert.fail('run this through tests/run');
const home = temporaryFolder();
const env = {
  ...process.env,
  HOME: home,
  XDG_CONFIG_HOME: path.join(home, 'config'),
  XDG_CACHE_HOME: path.join(home, 'cache'),
  TMPDIR: home,
  LC_ALL: 'C.UTF-8',
  PATH: [path.dirname(server), path.join(home, 'bin'), process.env.PATH].join(path.delimiter),
};
const run = (command, ...args) => execFileSync(command, args, { env, cwd: home, encoding: 'utf8', stdio: 'pipe' });
const read = (name) => readFileSync(path.join(home, name), 'utf8');
const INSTALLER = path.join(repository, 'editors/helix/install');
const install = () => run(INSTALLER);
const OWN_LANGUAGES = '[[language]]\nname = "rust"\nauto-format = false\n';

before(() => {
  writeFiles(home, { 'config/helix/languages.toml': OWN_LANGUAGES });
  linkSync(path.join(home, 'config/helix/languages.toml'), path.join(home, 'linked.toml'));
  install();
});
after(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));

it("the installer for Helix keeps the user's languages, and can run again", () => {
  const first = read('config/helix/languages.toml');
  assert.ok(first.startsWith(OWN_LANGUAGES) && first.includes('[language-server.fes]'));
  install();
  assert.equal(read('config/helix/languages.toml'), first);
  assert.equal(read('linked.toml'), first);
  assert.deepEqual(readdirSync(path.join(home, 'config/helix')).sort(), ['languages.toml', 'runtime']);
});

describe('the installer for Helix and what the user has added', () => {
  const SERVER = '[language-server.fes]\n';
  const Z3 = 'environment = { FES_Z3 = "/a & b/z3" }\n';
  /** What it makes of this languages.toml. `true` stands in for the C compiler. */
  const installOver = (languages) => {
    writeFiles(home, { 'other/languages.toml': languages });
    const options = { env: { ...env, CC: 'true' }, encoding: 'utf8' };
    const { status, stderr } = spawnSync(INSTALLER, [path.join(home, 'other')], options);
    return { status, stderr, text: read('other/languages.toml') };
  };
  const fresh = () => installOver('').text;

  it("keeps every line of the server's table, and all that follows the block", () => {
    const edited = fresh().replace('command = "fes"\n', `command = "/own/fes"\n${Z3}`);
    const own = `${OWN_LANGUAGES}${edited}\n[language-server.fes.config.fes]\napproximations = true\n`;
    assert.deepEqual(installOver(own), { status: 0, stderr: '', text: own });
  });

  it("moves the server's tables out of a block that has them", () => {
    const [server, block] = fresh().split(/(?=# BEGIN)/);
    const own = `${server.replace(SERVER, SERVER + Z3)}[language-server.fes.config]\nfes = { approximations = true }\n`;
    assert.equal(installOver(block.replace('\n', `\n${own}`)).text, own + block);
  });

  it('completes a table that only names Z3', () => {
    const [table] = installOver(SERVER + Z3).text.split('\n\n');
    assert.equal(`${table}\n`, `${SERVER}command = "fes"\nargs = ["lsp"]\n${Z3}`);
  });

  it('adds no table for a server that is defined in another spelling', () => {
    for (const own of ['[language-server."fes"] # own\n', '[language-server]\nfes = { command = "fes" }\n']) {
      assert.ok(!installOver(own).text.includes(SERVER), own);
    }
  });

  it('names the other lines that it replaces', () => {
    const { stderr, text } = installOver(fresh().replace('# END', 'auto-format = true\n# END'));
    assert.match(stderr, /are replaced:\n {2}auto-format = true\n$/);
    assert.equal(text, fresh());
  });

  it('changes nothing if it cannot tell what is whose', () => {
    for (const own of [fresh().replace('# END fes\n', OWN_LANGUAGES), fresh() + SERVER + Z3]) {
      const { status, stderr, text } = installOver(own);
      assert.deepEqual([status, text], [1, own]);
      assert.match(stderr, /run this again/);
    }
  });
});

const missing = ['hx', 'tmux'].find((program) => spawnSync(program, ['-V']).error);

describe('Helix', { skip: missing && `${missing} is not on the PATH` }, () => {
  const tmux = (...args) => run('tmux', '-S', path.join(home, 'socket'), '-f', '/dev/null', ...args);
  const screen = () => tmux('capture-pane', '-p');
  const keys = (...names) => tmux('send-keys', ...names);
  const command = (line) => keys(`:${line}`, 'Enter');
  /** Takes a row of the menu that is open, or is about to open. `row` matches them all. */
  const choose = async (title, row) => {
    await eventually(screen, title);
    const rows = screen().split('\n');
    const steps = rows.findIndex((line) => title.test(line)) - rows.findIndex((line) => row.test(line));
    keys(...Array(steps).fill('Down'), 'Enter');
  };
  const act = (title) => {
    keys('Space', 'a');
    return choose(
      title,
      /Remove the|Inline the|Instantiate|Extract|Unfold|Swap|Flip|Migrate|Move|Minimise |Substitute|Solve /,
    );
  };
  /** Waits for the explanation that follows Solve, and closes it. */
  const explained = async (text) => {
    await eventually(screen, /fes-why-/);
    await eventually(screen, text);
    command('buffer-close');
    await eventually(() => screen().includes('fes-why-'), false);
  };

  before(async () => {
    writeFiles(home, {
      'system.pbes.txt': SYSTEM,
      'alternating.fes': ALTERNATING,
      'a.fes': 'ν X = Y\nμ Y = X\n',
      'b.fes': 'μ X = Y\nν Y = X\n',
      'glob.pbes': GLOB,
      'dice.pres': 'pres mu X = val(true + 1);\ninit X;\n',
      'counter.pbes': 'pbes nu X(b: Bool, n: Nat) = val(b) && X(!b, n + 1);\ninit X(true, 0);\n',
      'game.pg': '0 2 0 0;\n',
      'query.hes': HES,
      'blocks.bes': CADP,
      'compiled.pbes': COMPILED,
      'bin/xdg-open': '#!/bin/sh\ncp "${1#file://}" "$HOME/opened.svg"\n',
    });
    chmodSync(path.join(home, 'bin/xdg-open'), 0o755);
    tmux('new-session', '-d', '-x', '170', '-y', '40', 'hx system.pbes.txt');
    await eventually(screen, /pbes nu X/);
  });
  after(() => tmux('kill-server'));

  it('finds the server, the parser and the queries', () => {
    for (const language of ['fes', 'pbes', 'pres', 'hes', 'cadp']) {
      const report = run('hx', '--health', language);
      for (const part of ['parser', 'Highlight queries', 'Textobject queries', 'Indent queries']) {
        assert.match(report, new RegExp(`${part}: \\S*✓`));
      }
      assert.ok(report.includes(server));
    }
  });

  it('shows a hint, and drops it after an edit', async () => {
    await eventually(screen, /● +3 +nu Z/);
    keys('3G', 'f\\;', '\\;', 'i', ' && Z');
    await eventually(screen, /true && Z;/);
    keys('Escape');
    await eventually(screen, /^ +3 +nu Z[^]*NOR/m);
  });

  it('applies an action', async () => {
    keys('gg', 'fY', '\\;');
    await act(/Unfold Y/);
    await eventually(screen, /pbes nu X = \(X \|\| Y\) && Z;/);
  });

  it('indents an equation of several lines', async () => {
    keys('3G', 'o', 'mu W =', 'Enter', 'X', 'Enter', '&& Y\\;', 'Enter', 'nu V = W\\;');
    await eventually(screen, /4 {7}mu W =.*\n.*5( {9,})X.*\n.*6\1&& Y;.*\n.*7 {7}nu V = W;/);
    keys('Escape');
    await eventually(screen, /NOR/);
  });

  it('selects a right-hand side as a text object', async () => {
    keys('2G', 'f|', 'mif', 'd');
    await eventually(screen, /mu Y = ;/);
  });

  it('minimises, solves and draws by code actions', async () => {
    command('open alternating.fes');
    await eventually(screen, /● +2 +ν Y/);
    await act(/Minimise/);
    await eventually(screen, /μ Y = Z/);
    await act(/Solve alternating/);
    await eventually(screen, /alternating.fes: The solution is false/);
    await explained(/2\. line 1:\d+ +\S/);
    await act(/Show the graph/);
    await eventually(() => read('opened.svg'), /<title>mu Y/);
  });

  it('says what an answer rests on', async () => {
    command('open glob.pbes');
    await eventually(screen, /glob n: Nat/);
    await act(/Solve glob/);
    await eventually(screen, /`glob` value `n = 0`/);
    await explained(/1\. line 3:6 +X/);
  });

  it('serves a PRES, a game and a compiled file', async () => {
    command('open dice.pres');
    await eventually(screen, /● +1 +pres/);
    command('open game.pg');
    await eventually(screen, /0 2 0 0;/);
    await act(/Solve game/);
    await eventually(screen, /game.pg: The solution is true/);
    await explained(/0 → 0/);
    command('open compiled.pbes');
    await eventually(screen, /fes convert FILE/);
  });

  /** Waits until each of these words on the screen has a colour of its own. */
  const coloured = (...words) =>
    eventually(() => {
      const text = tmux('capture-pane', '-p', '-e');
      const colour = (word) => [...text.slice(0, text.indexOf(word)).matchAll(/\[[39]\d[\d;]*m/g)].at(-1)?.[0];
      return new Set(words.map(colour)).size;
    }, words.length);

  it("colours, refactors and solves MuVal's text", async () => {
    command('open query.hes');
    await eventually(screen, /● +3 +Y \(k/);
    await coloured('//', 's.t.', 'bool');
    keys('2G', 'fY', '\\;');
    await act(/Unfold Y/);
    await eventually(screen, /=nu X \(1 - n\);/);
    await act(/Solve query/);
    await eventually(screen, /query.hes: The solution is true/);
    await explained(/back to step 1/);
  });

  it('removes a parameter, and extracts a selection', async () => {
    command('open counter.pbes');
    await eventually(screen, /● +1 +pbes nu X\(b: Bool/);
    keys('gg', 'f,', 'fn', '\\;');
    await act(/Remove the parameter n/);
    await eventually(screen, /pbes nu X\(b: Bool\) = val\(b\) && X\(!b\);/);
    keys('gg', 'fv', '\\;', 'f)');
    await act(/Extract the equation X1/);
    await eventually(screen, /= X1\(b\) && X\(!b\);.*\n.*nu X1\(b: Bool\) = val\(b\);/);
  });

  it("colours and flips CADP's text in a .bes file", async () => {
    command('open blocks.bes');
    await eventually(screen, /● +1 +block mu B0/);
    await coloured('start', 'B0', 'X1', 'end');
    await act(/Flip the sign of block B0/);
    await eventually(screen, /block nu B0/);
  });

  it('never takes another file for the one that is shown', async () => {
    tmux('respawn-pane', '-k', 'hx a.fes b.fes');
    await eventually(screen, /● +2 +μ Y/);
    await act(/Solve a.fes/);
    await eventually(screen, /a.fes: The solution is true/);
    await explained(/back to step 1/);
    command('lsp-workspace-command fes.solve');
    await eventually(screen, /on which file|cannot tell which/);
    if (/cannot tell which/.test(screen())) return;
    keys('Down', 'Enter');
    await eventually(screen, /b.fes: The solution is false/);
  });
});
