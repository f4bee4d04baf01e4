// The product against InfluxDB's own clients, and against Sparkplug B payloads through a real Mosquitto.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { after, before, test } from 'node:test';
import { InfluxDB, Point } from '@influxdata/influxdb-client';
import Influx from 'influx';
import sparkplugPayload from 'sparkplug-payload';
import { eventually, freePort, HEAT, LAUNCHER, startFarside } from './product.js';

const sparkplug = sparkplugPayload.get('spBv1.0');
const children = [];
let farside;
let broker;

function start(command, ...words) {
  // Debian puts the broker where only root's PATH looks.
  const child = spawn(command, words, { env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` }, stdio: ['ignore', 'pipe', 'ignore'] });
  children.push(child);
  return child;
}

const publish = (topic, input, ...flags) => execFileSync('mosquitto_pub', [...broker, '-q', '1', '-t', topic, '-s', ...flags], { input, stdio: 'pipe' });

before(async () => {
  const port = await freePort();
  broker = ['-h', '127.0.0.1', '-p', `${port}`];
  // Without a configuration it listens on loopback alone.
  await once(start('mosquitto', '-p', `${port}`), 'spawn');
  await eventually(() => publish('greeting', 'hello', '--retain'));
  farside = await startFarside(`--mqtt=mqtt://127.0.0.1:${port}`);
});

after(async () => {
  await farside?.stop();
  children.forEach((child) => child.kill('SIGKILL'));
});

const sensors = async (name) => JSON.parse(await farside.call('GET', `/v1/streams/${name}/sensors`));

/** A stream of the sensors a and b. */
async function define(name, a = {}, b = {}, more = {}) {
  await farside.define(name, { ...HEAT, window: '1h', ...more, sensors: [{ id: 'a', position: 0, ...a }, { id: 'b', position: '4mm', ...b }] });
  await eventually(async () => assert.equal((await sensors(name)).mqtt ?? 'subscribed', 'subscribed'));
}

const reaches = (name, counts, values) => eventually(async () => {
  const state = await sensors(name);
  assert.deepEqual(state.counts, counts);
  assert.deepEqual(state.items.map(({ last }) => last?.value), values);
  return state;
});

test('the InfluxDB 1 client starts, writes, and is told what it got wrong', async () => {
  await define('one');
  const client = new Influx.InfluxDB(`${farside.url}/one`);
  const timestamp = new Date(Math.floor(Date.now() / 60_000) * 60_000);

  const [host] = await client.ping(60_000);
  assert.deepEqual([host.online, host.version], [true, '1.8.10']);
  await client.createDatabase('one');
  assert.ok((await client.getDatabaseNames()).includes('one'));
  assert.equal((await client.showRetentionPolicies())[0].name, 'autogen');
  await client.writePoints([{ measurement: 'rod', fields: { a: 1.5 }, timestamp }], { precision: 'm' });
  await client.writePoints([{ measurement: 'rod', fields: { b: 2.5 }, timestamp }], { precision: 'u' });

  const { items } = await reaches('one', { used: 2 }, [1.5, 2.5]);
  assert.deepEqual(items.map(({ last }) => new Date(last.time)), [timestamp, timestamp]);
  await assert.rejects(client.query('select * from rod'), /cannot answer 'select/);
  await assert.rejects(client.writePoints([{ measurement: 'rod', fields: { a: 1 } }], { database: 'none' }), /database not found/);
});

test("the InfluxDB 2 client writes what Telegraf's OPC UA input does", async () => {
  await define('two', { series: 'opcua,id=ns\\=2;i\\=1 celsius' }, { series: 'opcua,id=ns\\=2;i\\=2 celsius' });
  const writer = new InfluxDB({ url: farside.url }).getWriteApi('plant', 'two', 'ms', { gzipThreshold: 0 });
  const node = (id, quality) => new Point('opcua').tag('id', `ns=2;i=${id}`).floatField('celsius', 21).stringField('Quality', quality);

  assert.equal(JSON.parse(await farside.call('GET', '/health')).status, 'pass');
  writer.writePoints([node(1, 'The operation succeeded. StatusGood (0x0)'), node(2, 'The sensor has failed. StatusBadSensorFailure (0x808C0000)')]);
  await writer.close();

  const { problems } = await reaches('two', { used: 1, 'bad-quality': 1 }, [21, undefined]);
  assert.match(problems[0].message, /sensor 'b' has the quality 'StatusBadSensorFailure/);
});

test('InfluxDB 3 writes find their precision, and can be all or nothing', async () => {
  await define('three');
  const write = (query, body) => fetch(`${farside.url}/api/v3/write_lp?db=three${query}`, { method: 'POST', body });
  const now = Date.now();

  assert.equal((await write('&accept_partial=false', 'rod a=97\nrod b=')).status, 400);
  const partial = await write('', `rod a=1 ${now}\nrod b=2 ${Math.floor(now / 1000)}\nrod b=`);

  assert.equal(partial.status, 400);
  assert.match((await partial.json()).error, /Line 3.*Readings kept: 2/);
  await reaches('three', { used: 2, unreadable: 1 }, [1, 2]);
  assert.equal((await fetch(`${farside.url}/ping`, { method: 'HEAD' })).status, 204);
});

test('farside send replays a log to sensors with a series, at its own times', async (context) => {
  await define('log', { series: 'oven a' }, { clock: 'arrival' });
  const folder = await mkdtemp(join(tmpdir(), 'farside-test-'));
  context.after(() => rm(folder, { recursive: true }));
  const log = join(folder, 'log.csv');
  await writeFile(log, 'time,a,b\n0,1,2\n1,3,4\n2,5,6\n');

  execFileSync(LAUNCHER, ['send', 'log', '--log', log, '--url', farside.url, '--quiet']);

  await reaches('log', { used: 6 }, [5, 6]);
});

test("Tasmota's probes keep their places when one drops out", async () => {
  const probe = (id) => ({ topic: 'tele/box/SENSOR', key: `Id=${id}.Temperature` });
  await define('tasmota', probe('0B25'), probe('0C25'), { clock: 'arrival' });

  publish('tele/box/SENSOR', JSON.stringify({ Time: '1970-01-01T00:00:12', 'DS18B20-1': { Id: '0C25', Temperature: 5.2 } }));

  await reaches('tasmota', { used: 1 }, [undefined, 5.2]);
});

test('a Sparkplug node that was born unseen is asked again, read by its aliases, and lost at its death', async () => {
  let seq = 0;
  const send = (topic, metrics) => publish(`spBv1.0/plant/${topic}`, sparkplug.encodePayload({ timestamp: Date.now(), seq: seq++, metrics }));
  const session = { name: 'bdSeq', type: 'UInt64', value: 3 };
  const listener = start('mosquitto_sub', ...broker, '-t', 'greeting', '-t', 'spBv1.0/plant/NCMD/edge', '-F', '%x');
  const heard = createInterface(listener.stdout)[Symbol.asyncIterator]();
  await heard.next();
  await define('edge', { key: 'Zone/T1' }, { key: 'Zone/T2' }, { hold: '1d', mqtt: { topic: 'spBv1.0/plant/DDATA/edge/oven' } });

  const [command] = sparkplug.decodePayload(Buffer.from((await heard.next()).value, 'hex')).metrics;
  assert.deepEqual([command.name, command.value], ['Node Control/Rebirth', true]);
  send('DDATA/edge/oven', [{ alias: 1, type: 'Float', value: 97 }]);
  await reaches('edge', { unreadable: 1 }, [undefined, undefined]);

  seq = 0;
  send('NBIRTH/edge', [session]);
  send('DBIRTH/edge/oven', [{ name: 'Zone/T1', alias: 1, type: 'Float', value: 21.3 }, { name: 'Zone/T2', alias: 2, type: 'Int16', value: 4 }]);
  await reaches('edge', { used: 2, unreadable: 1 }, [21.3, 4]);
  send('DDATA/edge/oven', [
    { alias: 1, type: 'Float', value: 97, properties: { Quality: { type: 'Int32', value: 500 } } },
    { alias: 2, type: 'Int16', value: -12 },
  ]);
  await reaches('edge', { used: 3, unreadable: 1, 'bad-quality': 1 }, [21.3, -12]);
  const flushed = async () => JSON.parse(await farside.call('POST', '/v1/streams/edge/sensors/flush')).items[1].state;
  assert.equal(await flushed(), 'live');

  send('NDEATH/edge', [session]);
  await eventually(async () => assert.equal(await flushed(), 'stale'));
});
