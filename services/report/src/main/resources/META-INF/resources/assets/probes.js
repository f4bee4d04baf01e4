// Each probe's state and newest reading, over its recent history.
import { request, streamPath } from './api.js';
import { element, fill, keyed } from './dom.js';
import { EXACT, takesExact } from './exact.js';
import { estimate, inSeconds, timeTitle } from './format.js';
import { panel } from './panel.js';
import { chance, isUnknown, outline, stateBadge, whyUnknown } from './probe-state.js';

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
  let views = [];

  return {
    node,
    /** A state can change without a result, so this is called more often than `plot`. */
    show(stream) {
      node.hidden = stream.probes.length === 0;
      views = cards(stream.probes.map((reading) => reading.name));
      views.forEach((view, index) => view.show(stream.probes[index], stream));
    },
    async plot({ probes: readings }) {
      const { items } = readings.length > 0 ? await request(`${history}?limit=${HISTORY}`) : { items: [] };
      views.forEach((view, index) => view.plot(readings[index], items.filter((entry) => entry.name === readings[index].name)));
    },
    close: () => (views = cards([])),
  };
}

function card(name) {
  const view = panel({ low: true, title: name });
  const caption = view.header.appendChild(element('small'));
  const now = view.header.appendChild(element('div.row'));
  return {
    ...view,
    show(reading, { resultUnit: unit, solved }) {
      outline(view.node, [reading]);
      // The value of an unknown probe would reassure without cause.
      const known = !isUnknown(reading) && reading.value !== undefined;
      fill(caption, known ? (reading.probability === undefined ? 'No limit' : chance(reading, unit)) : whyUnknown(reading));
      fill(now, known && element('span.figure', {}, estimate(reading.value, reading.sd, unit)),
        known && takesExact(solved) && element('small', {}, EXACT),
        stateBadge(reading));
    },
    plot(reading, entries) {
      const x = entries.map(({ time }) => inSeconds(time));
      const column = (key) => entries.map((entry) => entry[key]);
      const extras = [
        { name: 'peak', values: column('peak'), colour: 'third', dashed: true },
        { name: 'unknown', values: entries.map((entry) => (isUnknown(entry) ? entry.value : null)), colour: 'second', dots: true },
      ];
      view.host.hidden = entries.length === 0;
      view.chart({
        title: name,
        x,
        xTitle: timeTitle(x),
        lines: [{ name: 'value', values: column('value') }, ...extras.filter(({ values }) => values.some(Number.isFinite))],
        sd: column('sd'),
        level: reading.above ?? reading.below,
      });
    },
  };
}
