// Each sensor's state and last reading, and why readings are refused. Ingest tells, whether or not a result comes.
import { promptly, streamPath } from './api.js';
import { badge, element, fill, notice, table } from './dom.js';
import { age, moment, number, plural } from './format.js';

/** Rows at a time, because thousands would hold the page up. */
const PAGE = 50;
/** The worst first, with its colour. */
const STATES = { frozen: 'bad', stale: 'bad', waiting: 'warn', held: 'good', live: 'good' };
const NOT_LOST = ['used', 'out-of-order', 'duplicate'];

const isWell = ({ state }) => STATES[state] === 'good';
const rank = (sensor) => (isWell(sensor) ? Object.keys(STATES).length + Number(!sensor.problem) : Object.keys(STATES).indexOf(sensor.state));

export function sensors(name) {
  const notices = element('div.stack');
  const tally = element('div.row');
  const refusals = element('div.stack.refusals');
  const body = element('tbody');
  const search = element('input', { type: 'search', placeholder: 'Find a sensor', 'aria-label': 'Find a sensor', input: drawRows });
  const more = element('button', { type: 'button', click: extend });
  const list = table(['Sensor', 'State', 'Last reading'], body);
  const node = element('section.card.stack', { hidden: '', 'aria-label': 'Sensors' },
    element('div.row.apart', {}, element('div.row', {}, element('h2', {}, 'Sensors'), tally), search),
    refusals, list, element('div', {}, more));
  let items = [];
  let now;
  let limit = PAGE;

  function extend() {
    limit += PAGE;
    drawRows();
  }

  function drawRows() {
    const found = items.filter(({ id }) => id.toLowerCase().includes(search.value.trim().toLowerCase()));
    fill(body, found.slice(0, limit).map((sensor) => row(sensor, now)));
    more.hidden = found.length <= limit;
    fill(more, `Show more of ${plural(found.length, 'sensor')}`);
  }

  /** The last readings stay, but no longer vouch for their sensors. */
  function lose({ message }) {
    items = items.map((sensor) => ({ ...sensor, state: 'unknown' }));
    now = undefined;
    fill(refusals);
    fill(tally, badge('warn', 'unknown'), element('small', {}, `Ingest does not tell their state. ${message}`));
    drawRows();
  }

  return {
    node,
    notices,
    lose,
    async show(stream) {
      node.hidden = !stream.live;
      const view = stream.live && await promptly(`${streamPath(name)}/sensors`).catch(lose);
      fill(notices, view && remarks(view));
      if (view) {
        items = view.items.toSorted((one, other) => rank(one) - rank(other));
        ({ now } = stream);
        fill(tally, Object.entries(STATES).map(([state, kind]) => {
          const count = items.filter((sensor) => sensor.state === state).length;
          return count > 0 && badge(kind, `${count.toLocaleString('en')} ${state}`);
        }), view.mqtt && element('small', {}, `MQTT: ${view.mqtt}`));
        fill(refusals, refused(view).map(({ outcome, received, message }) => element('p', {},
          element('strong', {}, `${plural(view.counts[outcome], 'reading')} refused as ${outcome}.`),
          ` The latest, ${age(received, now)}: ${message}`)));
        drawRows();
      }
    },
  };
}

const refused = ({ problems }) => problems.filter(({ outcome }) => !NOT_LOST.includes(outcome))
  .sort((one, other) => Date.parse(other.received) - Date.parse(one.received));

function remarks(view) {
  const [latest] = refused(view);
  return [
    latest && !view.items.some(({ last }) => last) && notice('warn', 'Every reading so far was refused.', latest.message),
    !view.items.some(isWell) && view.items.some(({ state }) => state !== 'waiting')
      && notice('warn', 'No sensor is reporting.', 'The newest result may be out of date.'),
  ];
}

function row({ id, state, last, problem }, now) {
  return element('tr', {},
    element('td.words', {}, id),
    element('td', {}, badge(STATES[state] ?? 'warn', state)),
    element('td.words', {},
      last ? element('span', { title: moment(last.time) }, `${number(last.value, 6)}, received ${age(last.received, now)}`) : 'None yet',
      problem && element('small', {}, problem)));
}
