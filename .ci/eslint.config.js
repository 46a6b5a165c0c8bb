import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const GRAMMAR_WORDS = ['alias', 'choice', 'field', 'grammar', 'optional', 'prec', 'repeat', 'repeat1', 'seq', 'token'];

export default defineConfig(
  { ignores: ['target/', '**/dist/'] },
  js.configs.recommended,
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  // Its tests hand functions to the browser.
  { files: ['tests/editors/*.js'], languageOptions: { globals: { getComputedStyle: 'readonly' } } },
  {
    files: ['tree-sitter-fes/**/grammar.js'],
    languageOptions: { globals: Object.fromEntries(GRAMMAR_WORDS.map((word) => [word, 'readonly'])) },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
);
