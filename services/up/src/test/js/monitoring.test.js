import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFile, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { eventually, ROD, ROOT, serve, startFarside } from './product.js';

const PROMETHEUS = join(ROOT, 'deploy/prometheus');
const GRAFANA = join(ROOT, 'deploy/grafana');
let farside;
let prometheus;

before(async () => {
  farside = await startFarside('--demo');
  prometheus = await serve('/-/ready', async (port, folder) => {
    const shipped = await readFile(join(PROMETHEUS, 'prometheus.yml'), 'utf8');
    const config = join(folder, 'prometheus.yml');
    await writeFile(config, shipped.replace('127.0.0.1:8080', new URL(farside.url).host).replaceAll('15s', '2s'));
    await copyFile(join(PROMETHEUS, 'alerts.yml'), join(folder, 'alerts.yml'));
    return ['prometheus', `--config.file=${config}`, `--storage.tsdb.path=${folder}/data`, `--web.listen-address=127.0.0.1:${port}`];
  });
  await farside.define('rod', { ...ROD, probes: [{ name: 'spot "A"\\', at: '10mm', above: 22 }] });
  await farside.feed('rod', 0, (index) => index === 5);
});

after(async () => {
  await prometheus?.stop();
  await farside?.stop();
});

async function query(expression) {
  const answer = await (await fetch(`${prometheus.url}/api/v1/query?query=${encodeURIComponent(expression)}`)).json();
  assert.equal(answer.status, 'success', answer.error);
  return answer.data.result;
}

const findsData = (expression) => eventually(async () =>
  assert.ok((await query(expression)).some(({ value }) => Number.isFinite(Number(value[1]))), `No data for ${expression}`));

test('the alert rules pass their unit tests', () => {
  assert.match(execFileSync('promtool', ['test', 'rules', 'alerts.test.yml'], { cwd: PROMETHEUS, encoding: 'utf8' }), /SUCCESS/);
});

test('Prometheus finds data for every dashboard query', async () => {
  const files = await readdir(GRAFANA);
  assert.deepEqual(files, ['pipeline.json', 'streams.json']);
  for (const file of files) {
    const { panels, templating } = JSON.parse(await readFile(join(GRAFANA, file), 'utf8'));
    for (const { expr } of panels.flatMap(({ targets }) => targets)) {
      await findsData(expr.replaceAll('$__rate_interval', '1m').replaceAll('$stream', '.+'));
    }
    for (const variable of templating.list.filter(({ type }) => type === 'query')) {
      await findsData(variable.query.replace(/label_values\((\w+), (\w+)\)/, '$1{$2!=""}'));
    }
  }
});

test('every metric that a rule uses exists, and each service has its lag', async () => {
  for (const name of (await readFile(join(PROMETHEUS, 'alerts.yml'), 'utf8')).match(/farside_\w+/g)) {
    await findsData(name);
  }
  await findsData('count(farside_lag_records) == 4');
});

test('the metrics follow Prometheus’s conventions', async () => {
  const text = await (await fetch(`${farside.url}/q/metrics`, { headers: { Accept: 'text/plain' } })).text();
  const own = text.split('\n').filter((line) => /^(# \w+ )?farside_/.test(line));
  assert.ok(own.some((line) => line.startsWith('farside_probe_value')));
  execFileSync('promtool', ['check', 'metrics'], { input: `${own.join('\n')}\n` });
});

test('a probe past its limit fires an alert, which goes with its stream', async () => {
  const alert = 'ALERTS{alertname="FarsideProbePastLimit", alertstate="firing", stream="rod"}';
  await findsData(alert);
  assert.equal((await query(alert))[0].metric.probe, 'spot "A"\\');
  await farside.call('DELETE', '/v1/streams/rod');
  await eventually(async () => assert.deepEqual(await query('count({stream="rod"})'), []));
});
