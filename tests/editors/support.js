// What the tests of VS Code and of Helix share.

import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';

export const PATIENCE = 90_000;
export const repository = path.resolve(import.meta.dirname, '../..');

/** The sign of Z is irrelevant, and X leads a loop through Y. */
export const SYSTEM = 'pbes nu X = Y && Z;\n     mu Y = X || Y;\n     nu Z = true;\ninit X;\n';
/** One flip leaves no alternation. */
export const ALTERNATING = 'μ X = X ∧ Y\nν Y = Z\nμ Z = Z\n';
/** Its solution depends on the value that the solver chooses. */
export const GLOB = 'glob n: Nat;\npbes nu X = val(n < 1);\ninit X;\n';
/** MuVal's text, in which the sign of Y is irrelevant. */
export const HES = 'X 1 s.t. // query\nX (n: int): bool =nu Y (1 - n);\nY (k: int): bool =mu X k;\n';
/** CADP's text, whose one block has no loop. */
export const CADP = 'block mu B0 is\n    X0 = X1 (* start *)\n    X1 = true\nend block\n';
export const COMPILED = readFileSync(path.join(repository, 'examples/vending.pbes'));

export function temporaryFolder() {
  return mkdtempSync(path.join(tmpdir(), 'fes-test-'));
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
}

/** Repeats a check until it stops throwing. */
export async function retry(check) {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(100);
    }
  }
}

/** Waits until a function gives the expected value, or a text that matches the expected pattern. */
export function eventually(observe, expected) {
  return retry(async () => (expected instanceof RegExp ? assert.match : assert.deepEqual)(await observe(), expected));
}
