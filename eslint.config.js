import js from '@eslint/js';
import globals from 'globals';

const MARKUP = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'];

export default [
  { ignores: ['**/target/', 'dist/'] },
  js.configs.recommended,
  {
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-restricted-properties': ['error', ...MARKUP.map((property) => ({ property, message: 'Set text instead.' }))],
    },
  },
  { files: ['services/report/src/main/**'], languageOptions: { globals: globals.browser } },
  // Some of the tests' functions run in the browser.
  { files: ['services/up/src/test/js/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
