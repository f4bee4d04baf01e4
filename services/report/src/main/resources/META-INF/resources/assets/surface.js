// A hidden surface's temperature and heat flux over time, as last revised.
import { request, streamPath } from './api.js';
import { element, fill } from './dom.js';
import { estimate, number } from './format.js';
import { panel } from './panel.js';

const YEAR = 365 * 86_400;

export function surface(name) {
  const history = `${streamPath(name)}/history`;
  const [temperature, flux] = [figure(), figure()];
  const about = element('p.muted');
  const node = element('section.stack', { hidden: '' },
    element('div.row.apart', {}, about, element('a', { href: `${history}.csv`, download: `${name}.csv` }, 'History as CSV')),
    temperature.node, flux.node);

  return {
    node,
    /** Up to the end of what this result revised. */
    async show(result, unit) {
      node.hidden = result?.delay === undefined;
      if (node.hidden) {
        return;
      }
      const { revised, estimate: running, delay } = result;
      const points = revised && await request(`${history}?to=${encodeURIComponent(revised.to)}`);
      fill(about, revised
        ? `The figures are ${number(delay)} s behind the newest reading. Later values are still being revised.`
        : 'Waiting for enough readings.');
      temperature.node.hidden = !points?.time.length;
      flux.node.hidden = temperature.node.hidden || !points.flux;
      if (!temperature.node.hidden) {
        temperature.show('Surface temperature', unit, points.time, points.value, points.sd, running?.value, running?.sd);
      }
      if (!flux.node.hidden) {
        flux.show('Heat flux into the surface', 'W/m²', points.time, points.flux, points.fluxSd, running?.flux, running?.fluxSd);
      }
    },
    close: () => [temperature, flux].forEach((part) => part.close()),
  };
}

function figure() {
  const view = panel({ low: true });
  const now = view.header.appendChild(element('div.row'));
  return {
    ...view,
    show(title, unit, x, values, sd, running, runningSd) {
      fill(now, running !== undefined && element('span.figure', {}, estimate(running, runningSd, unit)));
      // A log without dates counts from its own zero.
      const xTitle = x[0] < YEAR ? 'time (s)' : undefined;
      view.chart({ title, unit, caption: 'The band is ±2 sd, and the figure ±1 sd', x, xTitle, lines: [{ name: 'value', values }], sd });
    },
  };
}
