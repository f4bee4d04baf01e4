import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { mailServer, refusingServer, webhookServer } from './receivers.js';
import { eventually, ROD, ROOT, serve, startFarside } from './product.js';

const PROMETHEUS = join(ROOT, 'deploy/prometheus');
const GRAFANA = join(ROOT, 'deploy/grafana');
const PROBE = 'spot "A"\\ <!here>';
let mail;
let chat;
let broken;
let farside;
let alertmanager;
let prometheus;

/** Copies a shipped file into a folder, with the test's addresses and shorter waits. */
async function adapt(file, folder, changes) {
  let text = await readFile(join(PROMETHEUS, file), 'utf8');
  for (const [shipped, own] of Object.entries(changes)) {
    assert.ok(text.includes(shipped), `${file} lacks ${shipped}`);
    text = text.replaceAll(shipped, own);
  }
  await writeFile(join(folder, file), text);
  return join(folder, file);
}

before(async () => {
  [mail, chat, broken] = await Promise.all([mailServer(), webhookServer(), refusingServer()]);
  farside = await startFarside('--demo', `--mqtt=mqtt://${broken.host}`, `--webhook=http://${broken.host}/`);
  alertmanager = await serve('/-/ready', async (port, folder) => {
    const config = await adapt('alertmanager.yml', folder, {
      'mail.example.org:587': mail.host,
      'smtp_require_tls: true': 'smtp_require_tls: false',
      'https://chat.example.org': `http://${chat.host}`,
      'group_wait: 10s': 'group_wait: 1s',
    });
    return ['prometheus-alertmanager', `--config.file=${config}`, `--storage.path=${folder}`,
      `--web.listen-address=127.0.0.1:${port}`, '--cluster.listen-address='];
  });
  prometheus = await serve('/-/ready', async (port, folder) => {
    const config = await adapt('prometheus.yml', folder,
      { '127.0.0.1:8080': new URL(farside.url).host, '127.0.0.1:9093': new URL(alertmanager.url).host, '15s': '2s' });
    await adapt('alerts.yml', folder, { '[3m]': '[6s]', 'for: 2m': 'for: 8s' });
    return ['prometheus', `--config.file=${config}`, `--storage.tsdb.path=${folder}/data`, `--web.listen-address=127.0.0.1:${port}`,
      '--rules.alert.resend-delay=2s'];
  });
  for (const name of ['rod', 'doomed']) {
    await farside.define(name, { ...ROD, probes: [{ name: PROBE, at: '10mm', above: 22 }] });
    await farside.feed(name, 0, (index) => index === 20);
  }
});

after(async () => {
  await prometheus?.stop();
  await alertmanager?.stop();
  await farside?.stop();
  [mail, chat, broken].forEach((server) => server?.stop());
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

const firing = (name, labels = '') => `ALERTS{alertname="${name}", alertstate="firing", ${labels}}`;

test('a probe past its limit fires an alert, which goes with its stream', async () => {
  const alert = firing('FarsideProbePastLimit', 'stream="doomed"');
  await findsData(alert);
  assert.equal((await query(alert))[0].metric.probe, PROBE);
  await farside.call('DELETE', '/v1/streams/doomed');
  await eventually(async () => assert.deepEqual(await query('count({stream="doomed"})'), []));
});

test('Alertmanager sends a probe’s alert by mail and to a chat, with its name as text', () => eventually(() => {
  const letter = mail.received.find((text) => /^Subject: .*FarsideProbePastLimit rod/m.test(text));
  assert.match(letter, /^To: control-room@example.org/m);
  assert.match(letter.replaceAll('=\r\n', ''), /&lt;!here&gt; of rod is probably past its limit/);
  const { text } = chat.received.flatMap(({ attachments }) => attachments).find(({ title }) => title === 'FarsideProbePastLimit rod');
  assert.equal(text.trim(), 'Probe spot "A"\\ &lt;!here&gt; of rod is probably past its limit.');
}));

test('a Farside that dies is reported, and its probe’s alert stands', async () => {
  await farside.stop();
  await findsData(`${firing('FarsideDown')} unless on () last_over_time(farside_probe_alert[10s])`);
  assert.equal((await query(firing('FarsideProbePastLimit', 'stream="rod"'))).length, 1);
});
