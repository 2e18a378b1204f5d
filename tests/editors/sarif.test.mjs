// `--format sarif` against the JSON schema of SARIF 2.1.0.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import test from 'node:test';
import { SUMMA } from './workbench.mjs';

const require = createRequire(import.meta.resolve('@microsoft/jest-sarif'));
const Ajv = require('ajv');
const schema = require('./schemas/sarif-2.1.0-rtm.5.json');

const FILES = {
  'é a/findings.c': `#include <assert.h>
void visit(void);
void half(int n) { assert(n > 0); }
void refuted(void) { half(0); }
void unknown(double x) { int n = x * x; assert(n >= 0); }
// summa: cost O(1)
void grew(int n) { for (int i = 0; i < n; i++); }
// summa: cost O(1)
void lost(int n) { for (;;); }
// summa: cost O(
void changed(void) { visit(); }
void exceeded(int n) {
  // summa: iterations 3
  for (int i = 0; i < n; i++);
}`,
  'broken.c': 'int f(void) { return missing; }',
  'old.json': JSON.stringify({
    functions: ['grew', 'lost', 'changed'].map((name) => ({ name, cost: { order: 'O(1)' } })),
  }),
};

test('a log with every rule, and with problems, is valid', (t) => {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'summa-'));
  t.after(() => fs.rmSync(cwd, { recursive: true }));
  fs.mkdirSync(path.join(cwd, 'é a'));
  for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(path.join(cwd, name), text);
  const options = ['--format=sarif', '--no-cache', '--baseline=old.json'];
  const log = JSON.parse(spawnSync(SUMMA, ['check', '.', 'absent.c', ...options], { cwd }).stdout);

  const validate = new Ajv({ schemaId: 'auto', allErrors: true, format: 'full' })
    .addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'))
    .compile(schema);
  assert.ok(validate(log), JSON.stringify(validate.errors));
  const [run] = log.runs;
  assert.deepEqual(
    new Set(run.results.map((result) => result.ruleId)),
    new Set(run.tool.driver.rules.map((rule) => rule.id)),
  );
  assert.equal(run.invocations[0].toolExecutionNotifications.length, 3);
  run.results[0].level = 'dire';
  assert.ok(!validate(log), 'the schema rejects nothing');
});
