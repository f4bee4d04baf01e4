// Each probe's newest reading, over its recent history.
import { request, streamPath } from './api.js';
import { badge, element, fill, keyed, notice } from './dom.js';
import { EXACT, qualified, takesExact } from './exact.js';
import { estimate, number, timeTitle, withUnit } from './format.js';
import { panel } from './panel.js';

const HISTORY = 200;

export function probes(name) {
  const history = `${streamPath(name)}/probes/history`;
  const grid = element('div.probes');
  const cards = keyed(grid, card);
  const node = element('section.stack', { hidden: '' },
    element('div.row.apart', {},
      element('h2', {}, 'Virtual sensors'),
      element('a', { href: `${history}.csv?limit=1000`, download: `${name}-probes.csv` }, 'History as CSV')),
    grid);

  return {
    node,
    async show({ probes: readings, resultUnit, solved }) {
      const { items } = readings.length > 0 ? await request(`${history}?limit=${HISTORY}`) : { items: [] };
      node.hidden = readings.length === 0;
      cards(readings.map((reading) => reading.name)).forEach((view, index) =>
        view.show(readings[index], items.filter((entry) => entry.name === readings[index].name), resultUnit, solved));
    },
    close: () => cards([]),
  };
}

export function alertNotice(reading, { resultUnit: unit, solved }) {
  const text = reading.error ?? `${estimate(reading.value, reading.sd, unit)}, ${qualified(chance(reading, unit), solved)}.`;
  return notice('bad', `Alert: ${reading.name}.`, text);
}

function chance({ above, below, probability }, unit) {
  // A normal tail is not to be trusted further out.
  const odds = probability > 0.99 ? 'over 99' : probability < 0.01 ? 'under 1' : Math.round(100 * probability);
  return `${odds} % likely ${above === undefined ? 'below' : 'above'} ${withUnit(number(above ?? below, 9), unit)}`;
}

function card() {
  const view = panel({ low: true });
  const now = view.header.appendChild(element('div.row'));
  return {
    ...view,
    show(reading, entries, unit, solved) {
      view.node.classList.toggle('alert', reading.alert === true);
      fill(now, !reading.error && element('span.figure', {}, estimate(reading.value, reading.sd, unit)),
        !reading.error && takesExact(solved) && element('small', {}, EXACT),
        reading.alert && badge('bad', 'Alert'));
      const x = entries.map(({ time }) => (time.includes('T') ? Date.parse(time) / 1000 : Number(time)));
      view.chart({
        title: reading.name,
        caption: reading.error ?? (reading.probability === undefined ? 'No limit' : chance(reading, unit)),
        x,
        xTitle: timeTitle(x),
        lines: [{ name: 'value', values: entries.map(({ value }) => value) }],
        sd: entries.map(({ sd }) => sd),
        level: reading.above ?? reading.below,
      });
    },
  };
}
