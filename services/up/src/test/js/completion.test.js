import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { LAUNCHER } from './product.js';

const farside = (...words) => execFileSync(LAUNCHER, words, { encoding: 'utf8' });
const script = farside('completion');

/** What bash offers for the last word of a line. */
function offers(line) {
  const input = `${script}
    COMP_LINE='${line}'; COMP_WORDS=($COMP_LINE); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
    _complete_farside; echo "\${COMPREPLY[@]}"`;
  return execFileSync('bash', { input, encoding: 'utf8' }).trim().split(' ').sort();
}

test('bash completes commands, problems and flags', () => {
  assert.deepEqual(offers('farside solve ba'), ['backward-heat']);
  assert.deepEqual(offers('farside solve wave --pl'), ['--plot']);
  assert.deepEqual(offers('farside service i'), ['ingest', 'iterate']);
});

test('the flags that it completes for up are those that up has', () => {
  assert.deepEqual(offers('farside up --'), [...new Set(farside('up', '--help').match(/--[a-z-]+/g))].sort());
});
