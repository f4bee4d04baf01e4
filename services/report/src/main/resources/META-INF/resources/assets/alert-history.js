// Each change of a probe's state, newest first.
import { acknowledgement } from './alerts.js';
import { request, streamPath } from './api.js';
import { element, fill, table } from './dom.js';
import { estimate, instant } from './format.js';
import { isUnknown, peakOf, stateBadge } from './probe-state.js';

const PAGE = 30;

export function alertHistory(name) {
  const body = element('tbody');
  const more = element('button', { type: 'button', click: () => pages++ }, 'Show older changes');
  const node = element('section.card.stack', { hidden: '', 'aria-label': 'History of alerts' },
    element('h2', {}, 'History of alerts'),
    table(['Time', 'Probe', 'State', 'Detail'], body),
    element('div', {}, more));
  let pages = 1;
  let drawn;

  return {
    node,
    async show({ probes, resultUnit }) {
      const wanted = JSON.stringify([pages, probes.map(({ state, alert, since, acknowledged }) => [state, alert, since, acknowledged])]);
      if (wanted === drawn) {
        return;
      }
      // All pages anew, because an older change may have been acknowledged.
      const changes = [];
      let next = `${streamPath(name)}/probes/alerts?limit=${PAGE}`;
      for (let left = pages; next && left > 0; left--) {
        const page = await request(next);
        changes.push(...page.items);
        ({ next } = page);
      }
      fill(body, changes.map((change) => row(change, resultUnit)));
      node.hidden = changes.length === 0;
      more.hidden = !next;
      drawn = wanted;
    },
  };
}

function row(change, unit) {
  const { time, probe, value, sd, reason, acknowledged } = change;
  return element('tr', {},
    element('td', {}, instant(time)),
    element('td.words', {}, probe),
    element('td', {}, stateBadge(change)),
    element('td.words', {}, isUnknown(change) ? reason : [estimate(value, sd, unit), peakOf(change, unit)].filter(Boolean).join(', '),
      acknowledged && element('small', {}, acknowledgement(acknowledged))));
}
