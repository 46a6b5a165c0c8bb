// The explanation of Solve in VS Code.

import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { eventually } from './support.js';
import { Workbench } from './workbench.js';

const server = process.env.FES_EXECUTABLE ?? assert.fail('run this through tests/run');
const NAME = '$(bug) <b>[x](y).pbes';

describe('The explanation in VS Code', () => {
  const code = new Workbench();
  const panel = () => code.page.locator('.part.panel');
  const labels = () => panel().locator('.monaco-list-row .label-name').allTextContents();

  before(() =>
    code.start({
      packaging: ['--server', server],
      files: {
        [NAME]: 'pbes nu X(n: Nat, b: Bool) =\n  val(n < 4) && X(n + 1, b) && X(n + 4, b);\ninit X(0, true);\n',
        'other.fes': 'mu X = X\n',
      },
    }),
  );
  after(() => code.stop());

  it('follows Solve, as plain text', async () => {
    await code.open(NAME);
    await code.lens('Solve').click();
    await eventually(labels, [
      `${NAME}: The solution is false.`,
      '1. X(n = 0, b = true)',
      '2. X(n = 4)',
      'The right-hand side of the last step is false.',
    ]);
  });

  it('jumps from a step to its operand, also from another file', async () => {
    await code.open('other.fes');
    await panel().getByText('2. X(n = 4)').click();
    await eventually(() => code.status('selection'), 'Ln 2, Col 33 (1 selected)');
  });

  it('forgets the places when the text changes', async () => {
    await code.goTo(1, 1);
    await code.page.keyboard.press('Enter');
    await panel().getByText('The text has changed').waitFor();
    await eventually(labels, []);
  });
});
